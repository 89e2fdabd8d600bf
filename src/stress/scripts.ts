import { normalised } from '../market/weights.js';
import { dirichlet, type Random } from '../support/random.js';

/** Draws from a mix, or a short pattern of types that repeats. */
type Process = { readonly weights: readonly number[] } | { readonly pattern: readonly number[] };

/** An oblivious adversary that the search can vary: processes in turn, each for a part of the run. */
export type Script = readonly { readonly length: number; readonly process: Process }[];

/** A script as a scenario's `buyers`. */
export interface PhasedBuyers {
  readonly kind: 'phases';
  readonly phases: readonly {
    readonly share?: number;
    readonly buyers:
      | { readonly kind: 'stochastic'; readonly weights: Readonly<Record<string, number>> }
      | { readonly kind: 'cycle'; readonly pattern: readonly string[] };
  }[];
}

const MOST_PHASES = 6;
const LONGEST_PATTERN = 16;
/** The share of new phases that repeat a pattern. The rest draw from a mix of one of these concentrations. */
const PATTERN_SHARE = 0.4;
const CONCENTRATIONS = [0.1, 0.4, 1];
/** How many phases the starting scripts have, in turn. */
const STARTING_PHASES = [1, 2, 1, 3];
/** A mutation is the first of these that its draw falls below, or else a change within one phase. */
const MOVES = { addPhase: 0.15, dropPhase: 0.25, stretchPhase: 0.45 };
/** A mix moves towards a lopsided one, by a share between LONGEST_STEP / STEP_RANGE and LONGEST_STEP. */
const LOPSIDED = 0.3;
const LONGEST_STEP = 0.6;
const STEP_RANGE = 30;
const EDITS = ['remove', 'insert', 'replace'] as const;

const pick = (random: Random, count: number) => Math.floor(random() * count);

/** Three decimals keep the saved scenario readable. */
function mix(weights: readonly number[]): Process {
  return { weights: normalised(weights).map((weight) => Math.round(weight * 1000) / 1000) };
}

function randomPhase(random: Random, types: number): Script[number] {
  const process =
    random() < PATTERN_SHARE
      ? { pattern: Array.from({ length: 2 + pick(random, 6) }, () => pick(random, types)) }
      : mix(dirichlet(random, types, CONCENTRATIONS[pick(random, CONCENTRATIONS.length)]));
  return { length: 0.1 + random(), process };
}

/** The even mix, then steady buyers and sudden changes at random. */
export function startingScript(random: Random, types: number, index: number): Script {
  if (index === 0) return [{ length: 1, process: mix(Array.from({ length: types }, () => 1)) }];
  return Array.from({ length: STARTING_PHASES[index % STARTING_PHASES.length] }, () =>
    randomPhase(random, types),
  );
}

export function mutated(script: Script, random: Random, types: number): Script {
  const at = pick(random, script.length);
  const { length, process } = script[at];
  const move = random();
  if (move < MOVES.addPhase && script.length < MOST_PHASES) {
    return script.toSpliced(pick(random, script.length + 1), 0, randomPhase(random, types));
  }
  if (move < MOVES.dropPhase && script.length > 1) return script.toSpliced(at, 1);
  if (move < MOVES.stretchPhase && script.length > 1)
    return script.with(at, { process, length: length * 4 ** (random() - 0.5) });
  return script.with(at, { length, process: varied(process, random, types) });
}

function varied(process: Process, random: Random, types: number): Process {
  if ('weights' in process) {
    // Steps of every scale, from a nudge to a leap.
    const target = dirichlet(random, types, LOPSIDED);
    const step = LONGEST_STEP * STEP_RANGE ** -random();
    return mix(process.weights.map((weight, type) => (1 - step) * weight + step * target[type]));
  }
  const { pattern } = process;
  const at = pick(random, pattern.length);
  const edit = EDITS[pick(random, EDITS.length)];
  if (edit === 'remove' && pattern.length > 1) return { pattern: pattern.toSpliced(at, 1) };
  const replaced = edit === 'insert' && pattern.length < LONGEST_PATTERN ? 0 : 1;
  return { pattern: pattern.toSpliced(at, replaced, pick(random, types)) };
}

/** Always `phases`, even for one mix, so that regret is against the best curve in hindsight. */
export function toBuyers(script: Script, names: readonly string[]): PhasedBuyers {
  const shares = normalised(script.map(({ length }) => length));
  const byName = (weights: readonly number[]) =>
    Object.fromEntries(
      names.map((name, type) => [name, weights[type]] as const).filter(([, weight]) => weight > 0),
    );
  const phases = script.map(({ process }, k) => ({
    ...(k < script.length - 1 && { share: Math.max(0.001, Math.floor(shares[k] * 1000) / 1000) }),
    buyers:
      'weights' in process
        ? { kind: 'stochastic' as const, weights: byName(process.weights) }
        : { kind: 'cycle' as const, pattern: process.pattern.map((type) => names[type]) },
  }));
  return { kind: 'phases', phases };
}
