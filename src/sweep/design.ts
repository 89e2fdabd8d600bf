import { learnerLabel, type Seed } from '../protocol/spec.js';
import type { Draft } from '../scenario/draft.js';
import { loadDraft } from '../scenario/load.js';
import { Overridden } from '../scenario/overrides.js';
import { loadPlugInFile, resolveDraft, type Resolved } from '../scenario/resolve.js';
import { expandSuite } from '../scenario/suite.js';
import type { Overrides, Reporting, Scenario, Source } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { derivedSeed } from '../support/random.js';
import { grouped, printable, quote } from '../support/text.js';
import { withoutLearner } from './variants.js';

const DEFAULT_SEEDS = 20;

/** What varies. Any other option applies to every run. */
export interface DesignOptions extends Omit<Overrides, 'learner' | 'rounds' | 'set'>, Reporting {
  /** Names or the paths of plug-ins, each with any parameters: `tracking(window=50)`. Default: the scenario's learner. */
  readonly learners?: readonly string[];
  /** The horizons. Default: the scenario's rounds. */
  readonly rounds?: readonly number[];
  /** Values to try for scenario keys, by path. Every combination is a setting. */
  readonly set?: Readonly<Record<string, readonly unknown[]>>;
  /** Runs for each source, learner, horizon and setting. Default: 20. */
  readonly seeds?: number;
}

export interface CellLabel {
  readonly learner: string;
  readonly rounds: number;
  readonly setting: Readonly<Record<string, unknown>>;
  /** As it was given, or the name of a scenario object. Results have it only if the sweep has several. */
  readonly source?: string;
}

/** One learner on one source, at one horizon and setting. */
export interface Cell extends CellLabel {
  readonly source: string;
  /** Its seed is the one from which those of the runs are derived. */
  readonly scenario: Resolved;
  /** What `run` needs, beside a seed, to repeat one of this cell's runs. An object has no `path`. */
  readonly path?: string;
  readonly overrides: Overrides;
  /** Its learner has several revisions, and neither the source nor a flag has chosen one. */
  readonly isRevisionOpen: boolean;
}

export interface Design {
  readonly name: string;
  readonly cells: readonly Cell[];
  readonly seeds: number;
  readonly seed: Seed;
}

export async function designSweep(
  given: Source | readonly Source[],
  options: DesignOptions,
): Promise<Design> {
  const {
    learners = [undefined],
    rounds = [undefined],
    set = {},
    seeds = DEFAULT_SEEDS,
    ...common
  } = options;
  const sources = [given].flat().flatMap(expandSuite);
  if ('seed' in set)
    throw new InputError(
      '--set seed: each run gets its own seed. Use --seeds, or --seed for another series.',
    );
  checkAxes(seeds, [
    ['the sources', sources],
    ['--learner', learners],
    ['--rounds', rounds],
    ...Object.entries(set).map(([path, values]) => [`--set ${path}`, values] as const),
  ]);
  const settings = Object.entries(set).reduce<Record<string, unknown>[]>(
    (partial, [path, values]) =>
      partial.flatMap((setting) => values.map((value) => ({ ...setting, [path]: value }))),
    [{}],
  );
  const plugIns = new Map<unknown, Awaited<ReturnType<typeof loadPlugInFile>>>();
  for (const learner of learners) plugIns.set(learner, await loadPlugInFile(learner));

  async function cellsOf(draft: Draft, path: string | undefined): Promise<Cell[]> {
    // Never drawn: the same command must name the same sweep.
    const seed = common.seed ?? (draft.input as Partial<Scenario> | undefined)?.seed ?? 1;
    const cells: Cell[] = [];
    for (const setting of settings) {
      for (const horizon of rounds) {
        const named = new Set<string>();
        for (const learner of learners) {
          const overrides = { ...common, learner, rounds: horizon, set: setting, seed };
          const scenario = await resolveDraft(draft, overrides, plugIns.get(learner));
          const { spec } = scenario;
          const name = learnerLabel(spec);
          if (named.has(name))
            throw new InputError(`--learner: two learners are named ${quote(name)}. Rename the plug-in.`);
          named.add(name);
          const source = path ?? spec.name;
          const isRevisionOpen = 'revision' in spec.learner && !namesRevision(draft, overrides);
          cells.push({
            learner: name,
            rounds: spec.rounds,
            setting,
            source,
            scenario,
            path,
            overrides,
            isRevisionOpen,
          });
        }
      }
    }
    return cells;
  }

  const bySource: Cell[][] = [];
  for (const source of sources) {
    const path = typeof source === 'string' ? source : undefined;
    const draft = await loadDraft(source, options.onNote);
    const cells = await cellsOf(draft, path).catch((error: unknown) => {
      throw sources.length > 1 && path ? naming(path, error) : error;
    });
    if (bySource.some(([other]) => other.source === cells[0].source))
      throw new InputError(`two scenarios are named ${quote(cells[0].source)}. Give each a name of its own.`);
    bySource.push(cells);
  }
  const { name, seed } = bySource[0][0].scenario.spec;
  return {
    name: sources.length > 1 ? `${name} and ${sources.length - 1} more` : name,
    cells: bySource.flat(),
    seeds,
    seed,
  };
}

function namesRevision(draft: Draft, overrides: Overrides): boolean {
  const { learner } = new Overridden(draft, overrides).input as { learner?: { revision?: number } };
  return learner?.revision !== undefined;
}

function checkAxes(seeds: number, axes: readonly (readonly [string, readonly unknown[]])[]): void {
  for (const [flag, values] of axes) {
    if (values.length === 0) throw new InputError(`${flag}: no values. Give at least one.`);
    if (new Set(values.map((value) => JSON.stringify(value))).size < values.length) {
      throw new InputError(`${flag}: a value is given twice. Give each once.`);
    }
  }
  if (!Number.isInteger(seeds) || seeds < 1)
    throw new InputError(`--seeds: expected a count from 1, got ${quote(seeds)}.`);
  const total = axes.reduce((product, [, values]) => product * values.length, seeds);
  if (total > LIMITS.sweepRuns) {
    throw new InputError(
      `this sweep has ${grouped(total)} runs; the limit is ${grouped(LIMITS.sweepRuns)}. Split it up.`,
    );
  }
}

/** A flag may fit one source and not the next. */
function naming(path: string, error: unknown): unknown {
  const isUnnamed = error instanceof InputError && !error.message.includes(path);
  return isUnnamed ? new InputError(`${printable(path)}: ${error.message}`) : error;
}

export function labelKey({ learner, rounds, setting }: CellLabel): string {
  return JSON.stringify([learner, rounds, setting]);
}

/**
 * Its own for every horizon, setting and replicate. All learners and their variants share it, and so meet the
 * same buyers. Without `pairsVariants`, each variant has seeds of its own.
 */
export function seedOf(
  { scenario, rounds, setting }: Cell,
  replicate: number,
  pairsVariants: boolean,
): number {
  const parts = Object.entries(pairsVariants ? withoutLearner(setting) : setting);
  const deciding = Object.fromEntries(parts.filter(([path]) => path !== 'prices.grow'));
  return derivedSeed(48, scenario.spec.seed, rounds, JSON.stringify(deciding), replicate);
}
