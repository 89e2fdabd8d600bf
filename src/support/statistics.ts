/** Student's t at 97.5%, for 1 to 6 degrees of freedom. */
const T_TABLE = [12.706205, 4.302653, 3.182446, 2.776445, 2.570582, 2.446912];

/** Past the table, Fisher's expansion in powers of 1 / freedom is good to 1e-4. */
const T_EXPANSION = [1.959964, 2.372271, 2.822499, 2.55585, 1.589534];

function tQuantile(freedom: number): number {
  return (
    T_TABLE[freedom - 1] ?? T_EXPANSION.reduce((total, term, power) => total + term / freedom ** power, 0)
  );
}

export interface Estimate {
  readonly mean: number;
  /** The 95% interval of the mean, by Student's t. Null for a single sample. */
  readonly ci95: readonly [low: number, high: number] | null;
}

/** A running mean and variance (Welford). */
export class Sample {
  count = 0;
  #mean = 0;
  #squares = 0;

  add(value: number): void {
    const before = value - this.#mean;
    this.count++;
    this.#mean += before / this.count;
    this.#squares += before * (value - this.#mean);
  }

  get mean(): number {
    return this.#mean;
  }

  /** The standard deviation. It takes two values. */
  get deviation(): number {
    return Math.sqrt(this.#squares / (this.count - 1));
  }

  get estimate(): Estimate {
    const mean = this.#mean;
    const { count } = this;
    if (count < 2) return { mean, ci95: null };
    const half = tQuantile(count - 1) * Math.sqrt(this.#squares / (count - 1) / count);
    return { mean, ci95: [mean - half, mean + half] };
  }
}

export function estimate(values: Iterable<number>): Estimate {
  const sample = new Sample();
  for (const value of values) sample.add(value);
  return sample.estimate;
}

export function scaledBy(factor: number, { mean, ci95 }: Estimate): Estimate {
  return { mean: factor * mean, ci95: ci95 && [factor * ci95[0], factor * ci95[1]] };
}

/** Enough to pin an angle to the last digit of a double. */
const HALVINGS = 56;
const criticalValues = new Map<string, number>();

/** The size that Student's t exceeds, on either side, with this chance. */
export function criticalT(chance: number, freedom: number): number {
  const key = `${chance} ${freedom}`;
  const known = criticalValues.get(key);
  if (known !== undefined) return known;
  let low = 0;
  let high = Math.PI / 2;
  for (let step = 0; step < HALVINGS; step++) {
    const middle = (low + high) / 2;
    if (1 - chanceWithin(middle, freedom) > chance) low = middle;
    else high = middle;
  }
  const critical = Math.sqrt(freedom) * Math.tan(high);
  criticalValues.set(key, critical);
  return critical;
}

/** The chance that |t| is below sqrt(freedom) tan(angle), which is a finite series in the angle's cosine. */
function chanceWithin(angle: number, freedom: number): number {
  const isOdd = freedom % 2 === 1;
  const cosine = Math.cos(angle);
  let term = isOdd ? cosine : 1;
  let series = 0;
  for (let power = freedom % 2; power < freedom; power += 2) {
    series += term;
    term *= (cosine * cosine * (power + 1)) / (power + 2);
  }
  const chance = Math.sin(angle) * series;
  return isOdd ? (2 / Math.PI) * (angle + chance) : chance;
}
