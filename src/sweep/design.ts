import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { nameOf, PLUG_IN, type Seed } from '../protocol/spec.js';
import { derivedSeed } from '../support/random.js';
import type { Draft } from '../scenario/load.js';
import { hasBuyersCode } from '../scenario/code.js';
import { loadPlugInFile, resolveDraft, type Resolved } from '../scenario/resolve.js';
import type { Overrides, Reporting, Scenario } from '../scenario/types.js';
import { grouped, quote } from '../support/text.js';

const DEFAULT_SEEDS = 20;

/** What varies. Any other option applies to every run. */
export interface DesignOptions extends Omit<Overrides, 'learner' | 'rounds' | 'set'>, Reporting {
  /** Names, or the paths of plug-ins. Default: the scenario's learner. */
  readonly learners?: readonly string[];
  /** The horizons. Default: the scenario's rounds. */
  readonly rounds?: readonly number[];
  /** Values to try for scenario keys, by path. Every combination is a setting. */
  readonly set?: Readonly<Record<string, readonly unknown[]>>;
  /** Runs for each learner, horizon and setting. Default: 20. */
  readonly seeds?: number;
}

export interface CellLabel {
  readonly learner: string;
  readonly rounds: number;
  readonly setting: Readonly<Record<string, unknown>>;
}

/** One learner at one horizon and setting. */
export interface Cell extends CellLabel {
  readonly scenario: Resolved;
  /** What `run` needs, beside the source and a seed, to repeat one of this cell's runs. */
  readonly overrides: Overrides;
}

export interface Design {
  readonly name: string;
  readonly cells: readonly Cell[];
  readonly seeds: number;
  /** Every run's seed is derived from this one. */
  readonly seed: Seed;
}

export async function designSweep(draft: Draft, options: DesignOptions): Promise<Design> {
  const {
    learners = [undefined],
    rounds = [undefined],
    set = {},
    seeds = DEFAULT_SEEDS,
    ...common
  } = options;
  const axes = [
    ['--learner', learners],
    ['--rounds', rounds],
    ...Object.entries(set).map(([k, v]) => [`--set ${k}`, v] as const),
  ] as const;
  for (const [flag, values] of axes) {
    if (values.length === 0) throw new InputError(`${flag}: no values. Give at least one.`);
    if (new Set(values.map((value) => JSON.stringify(value))).size < values.length) {
      throw new InputError(`${flag}: a value is given twice. Give each once.`);
    }
  }
  if ('seed' in set)
    throw new InputError(
      '--set seed: each run gets its own seed. Use --seeds, or --seed for another series.',
    );
  if (!Number.isInteger(seeds) || seeds < 1)
    throw new InputError(`--seeds: expected a count from 1, got ${quote(seeds)}.`);
  const total = axes.reduce((product, [, values]) => product * values.length, seeds);
  if (total > LIMITS.sweepRuns) {
    throw new InputError(
      `this sweep has ${grouped(total)} runs; the limit is ${grouped(LIMITS.sweepRuns)}. Split it up.`,
    );
  }

  // Never drawn: the same command must name the same sweep.
  const seed = common.seed ?? (draft.input as Partial<Scenario> | undefined)?.seed ?? 1;
  const settings = Object.entries(set).reduce<Record<string, unknown>[]>(
    (partial, [path, values]) =>
      partial.flatMap((setting) => values.map((value) => ({ ...setting, [path]: value }))),
    [{}],
  );
  const plugIns = new Map<unknown, Awaited<ReturnType<typeof loadPlugInFile>>>();
  for (const learner of learners) plugIns.set(learner, await loadPlugInFile(learner));
  const cells: Cell[] = [];
  for (const setting of settings) {
    for (const horizon of rounds) {
      const named = new Set<string>();
      for (const learner of learners) {
        const overrides = { ...common, learner, rounds: horizon, set: setting, seed };
        const scenario = await resolveDraft(draft, overrides, plugIns.get(learner));
        const name = nameOf(scenario.spec.learner);
        if (named.has(name))
          throw new InputError(`--learner: two learners are named ${quote(name)}. Rename the plug-in.`);
        named.add(name);
        refuseLooseCode(scenario);
        cells.push({ learner: name, rounds: scenario.spec.rounds, setting, scenario, overrides });
      }
    }
  }
  const { spec } = cells[0].scenario;
  return { name: spec.name, cells, seeds, seed: spec.seed };
}

function refuseLooseCode({ spec, sources }: Resolved): void {
  const needsModule = hasBuyersCode(spec) || (spec.learner.kind === PLUG_IN && !sources.learner);
  if (needsModule && !sources.scenario) {
    throw new InputError(
      'workers cannot be handed a function. Export the scenario from a module, and sweep its path.',
    );
  }
}

/** Its own for every horizon, setting and replicate, and shared by the learners so that they meet the same buyers. */
export function seedOf(base: Seed, { rounds, setting }: CellLabel, replicate: number): number {
  return derivedSeed(48, base, rounds, JSON.stringify(setting), replicate);
}
