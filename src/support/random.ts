import { createHash } from 'node:crypto';
import seedrandom from 'seedrandom';

/** Uniform on [0, 1). */
export type Random = () => number;

export interface RandomStream {
  readonly next: Random;
  save(): unknown;
  restore(state: unknown): void;
}

export function digest(...parts: (string | number)[]): string {
  return createHash('sha256')
    .update(JSON.stringify(parts.map(String)))
    .digest('hex');
}

/** A whole number of `bits` bits, up to 52, that depends on all the parts. */
export function derivedSeed(bits: number, ...parts: (string | number)[]): number {
  return parseInt(digest(...parts).slice(0, bits / 4), 16);
}

/**
 * One named stream of a seed; drawing from one never moves another. The pair is hashed because
 * seedrandom gives equal or correlated streams for similar seeds, such as "1" and "11".
 */
export function randomStream(seed: string | number, name: string): RandomStream {
  let generator = seedrandom.xor4096(digest(seed, name), { state: true });
  return {
    next: () => generator.double(),
    save: () => generator.state(),
    restore(state) {
      generator = seedrandom.xor4096('', { state: state as seedrandom.State.Xor4096 });
    },
  };
}

/** Exponential with mean 1. */
export function exponential(random: Random): number {
  return -Math.log(1 - random());
}

/** Standard normal, by Marsaglia's polar method. */
export function normal(random: Random): number {
  for (;;) {
    const x = 2 * random() - 1;
    const y = 2 * random() - 1;
    const radius = x * x + y * y;
    if (radius < 1 && radius > 0) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
  }
}

/** Marsaglia and Tsang's constant for the test that accepts most draws without a logarithm. */
const SQUEEZE = 0.0331;

/** Gamma with scale 1, by Marsaglia and Tsang's method, and with their letters. */
export function gamma(random: Random, shape: number): number {
  if (shape <= 0) return 0;
  if (shape < 1) return gamma(random, shape + 1) * (1 - random()) ** (1 / shape);
  const d = shape - 1 / 3;
  for (;;) {
    const x = normal(random);
    const root = 1 + x / Math.sqrt(9 * d);
    if (root <= 0) continue;
    const v = root * root * root;
    const u = random();
    if (u < 1 - SQUEEZE * x * x * x * x) return d * v;
    if (Math.log(u) < (x * x) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

export function beta(random: Random, a: number, b: number): number {
  const x = gamma(random, a);
  return x / (x + gamma(random, b));
}

/** A random mix of `count` types. Concentration 1 is uniform; less is more lopsided. */
export function dirichlet(random: Random, count: number, concentration = 1): number[] {
  const draws = Array.from({ length: count }, () => gamma(random, concentration));
  const total = draws.reduce((a, b) => a + b);
  return draws.map((draw) => draw / total);
}
