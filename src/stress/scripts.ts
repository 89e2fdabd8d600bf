import { normalised } from '../market/weights.js';
import { dirichlet, type Random } from '../random.js';

/** An oblivious adversary that the search can vary: mixes in turn, each for a part of the run. */
export type Script = readonly { readonly length: number; readonly weights: readonly number[] }[];

/** A script as a scenario's `buyers`. */
export interface PhasedBuyers {
  readonly kind: 'phases';
  readonly phases: readonly {
    readonly share?: number;
    readonly buyers: { readonly kind: 'stochastic'; readonly weights: Readonly<Record<string, number>> };
  }[];
}

const MOST_PHASES = 6;

const pick = (random: Random, count: number) => Math.floor(random() * count);

/** Three decimals keep the saved scenario readable. */
function tidy(weights: readonly number[]): number[] {
  return normalised(weights).map((weight) => Math.round(weight * 1000) / 1000);
}

function randomPhase(random: Random, types: number): Script[number] {
  return { length: 0.1 + random(), weights: tidy(dirichlet(random, types, [0.1, 0.4, 1][pick(random, 3)])) };
}

/** The even mix, then steady mixes and sudden changes at random. */
export function startingScript(random: Random, types: number, index: number): Script {
  if (index === 0) return [{ length: 1, weights: tidy(Array.from({ length: types }, () => 1)) }];
  return Array.from({ length: [1, 2, 1, 3][index % 4] }, () => randomPhase(random, types));
}

export function mutated(script: Script, random: Random): Script {
  const at = pick(random, script.length);
  const { length, weights } = script[at];
  const move = random();
  if (move < 0.15 && script.length < MOST_PHASES) {
    return script.toSpliced(pick(random, script.length + 1), 0, randomPhase(random, weights.length));
  }
  if (move < 0.25 && script.length > 1) return script.toSpliced(at, 1);
  if (move < 0.45 && script.length > 1)
    return script.with(at, { weights, length: length * 4 ** (random() - 0.5) });
  // Steps of every scale, from a nudge to a leap.
  const [target, step] = [dirichlet(random, weights.length, 0.3), 0.6 * 30 ** -random()];
  return script.with(at, {
    length,
    weights: tidy(weights.map((w, type) => (1 - step) * w + step * target[type])),
  });
}

/** Always `phases`, even for one mix, so that regret is against the best curve in hindsight. */
export function toBuyers(script: Script, names: readonly string[]): PhasedBuyers {
  const shares = normalised(script.map(({ length }) => length));
  const phases = script.map(({ weights }, k) => ({
    ...(k < script.length - 1 && { share: Math.max(0.001, Math.floor(shares[k] * 1000) / 1000) }),
    buyers: {
      kind: 'stochastic' as const,
      weights: Object.fromEntries(
        names.flatMap((name, type) => (weights[type] > 0 ? [[name, weights[type]]] : [])),
      ),
    },
  }));
  return { kind: 'phases', phases };
}
