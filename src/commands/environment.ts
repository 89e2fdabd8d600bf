import type { EngineOptions } from '../games/engines.js';
import { RunControl } from '../lifecycle/control.js';
import type { Opening } from '../lifecycle/live-run.js';
import type { LogOptions } from '../lifecycle/run-log.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import type { Candidate } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { LearnerContext } from '../protocol/learner.js';
import type { Feedback } from '../protocol/messages.js';
import { EXTERNAL, type Seed } from '../protocol/spec.js';
import { afresh, canonicalSeed, resolveScenario } from '../scenario/resolve.js';
import { seedSchema } from '../scenario/schema.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { derivedSeed } from '../support/random.js';
import { quote } from '../support/text.js';
import { openEpisode, type Episode } from './environment/episode.js';

const SEED_BITS = 48;

export interface EnvironmentOptions
  extends Omit<Overrides, 'learner'>, EngineOptions, Reporting, LogOptions {}

export interface Reset {
  /** Default: one that follows from the last run's. */
  readonly seed?: Seed;
}

/** A market in which the caller is the seller, and owns the loop. */
export interface Environment {
  /** All that a plug-in learner is told of the present run, and no more. */
  readonly context: LearnerContext;
  /** Plays one round. A bad curve throws an `InputError`, and plays nothing. */
  readonly step: (curve: readonly Step[] | Candidate) => Feedback;
  /** Ends the run, early or after its last round, and gives its summary. */
  readonly close: () => Summary;
  /** Begins a new run without planning again, at any time, and gives its context. */
  readonly reset: (options?: Reset) => Promise<LearnerContext>;
}

export async function environment(source: Source, options: EnvironmentOptions = {}): Promise<Environment> {
  const { onNote, onProgress } = options;
  const episodes = await Episodes.open(new RunControl({ onNote, onProgress }), source, options);
  return {
    get context() {
      return episodes.current.context;
    },
    step: (curve) => episodes.current.step(curve),
    close: () => episodes.current.close(),
    reset: async (reset = {}) => (await episodes.reset(reset)).context,
  };
}

/** One run after another, of one scenario. */
export class Episodes {
  #count = 1;

  private constructor(
    public current: Episode,
    private readonly first: Opening,
    private readonly control: RunControl,
  ) {}

  static async open(
    control: RunControl,
    source: Source,
    options: EnvironmentOptions & TimeLimitOptions,
  ): Promise<Episodes> {
    // An actor would take longer over a round than most callers do.
    const { inspect, engine = inspect ? 'xstate' : 'table', timeLimit, log, force, ...overrides } = options;
    if ((overrides as Overrides).learner !== undefined)
      throw new InputError('--learner: here the caller is the seller. Drop it.');
    const resolved = await resolveScenario(source, { ...overrides, learner: STAND_IN });
    const scenario = { ...resolved, spec: { ...resolved.spec, learner: { kind: EXTERNAL } } };
    const opening = { scenario, game: { engine, inspect }, timeLimit, target: { log, force } };
    return new Episodes(await openEpisode(opening, control), opening, control);
  }

  /** If it fails, the present run goes on. */
  async reset({ seed: given }: Reset): Promise<Episode> {
    const { first } = this;
    const { planned } = this.current.run.game;
    if (given !== undefined && !seedSchema.safeParse(given).success)
      throw new InputError(`seed: expected a number or a short text, got ${quote(given)}.`);
    const seed = canonicalSeed(given ?? derivedSeed(SEED_BITS, planned.spec.seed, 'next episode'));
    const scenario = await afresh({ ...first.scenario, spec: { ...planned.spec, seed } });
    const target = { ...first.target, log: numbered(first.target?.log, this.#count + 1) };
    // The first run has given its notes.
    const game = { ...first.game, onNote: undefined };
    const next = await openEpisode(
      { ...first, scenario, game, target, prepared: planned.prepared },
      this.control,
    );
    this.current.leave();
    this.#count++;
    return (this.current = next);
  }
}

/** Holds the seller's place while the scenario is read. */
const STAND_IN = { name: EXTERNAL, create: () => ({ post: () => [], observe() {} }) };

/** run.jsonl is followed by run-2.jsonl. */
function numbered(log: LogOptions['log'], count: number): LogOptions['log'] {
  return typeof log === 'string' ? log.replace(/(\.jsonl)?(\.gz)?$/, `-${count}$&`) : log;
}
