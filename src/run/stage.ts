import { Observable, Subject } from 'rxjs';
import { RunError } from '../support/errors.js';
import { typeNames } from '../market/market.js';
import { Channel } from '../protocol/channel.js';
import type { Round } from '../protocol/messages.js';
import { learnerName } from '../protocol/spec.js';
import { narrator, type MarketEvent } from '../simulation/events.js';
import type { Ledger } from '../simulation/ledger.js';
import { Pacer } from '../simulation/pacer.js';
import type { Summary, Totals } from '../simulation/summary.js';
import { Watched } from '../simulation/watched.js';
import type { Reporting } from '../scenario/types.js';
import type { Setting } from './setting.js';

/** A run, live or from a log. It starts once the code that first uses either property has finished. */
export interface Run {
  /** Shared by all subscribers. When the last one leaves, the run stops at the end of that round. */
  readonly events: Observable<MarketEvent>;
  /** Resolves also for a run that was stopped, with `complete: false`. */
  readonly summary: Promise<Summary>;
}

export interface StageOptions extends Reporting {
  /** Stops the run at the end of a round, with a whole log. */
  readonly signal?: AbortSignal;
  /** Called between bursts of rounds. The run waits for the promise, so a slow reader can keep up. */
  readonly pace?: () => Promise<unknown> | undefined;
}

/** Something inside the package that follows the all-seeing stream: a report, or a sweep's regret curve. */
export type Spectator = (setting: Setting, rounds: Channel<Round>, ledger: Ledger) => void | Promise<void>;

/** What a live run and a replay have in common: who is watching, and whether to go on. */
export class Stage {
  aborted = false;
  readonly pacer: Pacer;
  /** Called with the totals, after the last round. */
  onEnd: ((totals: Totals) => void) | undefined;

  constructor(
    private readonly options: StageOptions,
    readonly spectators: Spectator[] = [],
  ) {
    this.pacer = new Pacer(options.pace);
  }

  /** `ledger` has counted each round by the time a spectator hears of it. */
  async begin(setting: Setting, rounds: Channel<Round>, ledger: Ledger): Promise<void> {
    for (const spectator of this.spectators) await spectator(setting, rounds, ledger);
  }

  async pause(done: number, total: number): Promise<void> {
    this.options.onProgress?.({ task: 'rounds', done, total });
    await this.pacer.pause();
  }

  /** Runs `work`, which sees the signal as `aborted`. */
  async host<T>(work: (stage: Stage) => Promise<T>): Promise<T> {
    const { signal } = this.options;
    const abort = () => (this.aborted = true);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    try {
      return await work(this);
    } finally {
      signal?.removeEventListener('abort', abort);
    }
  }
}

/** Wraps a performance as the `Run` that users get. */
export function launch(
  perform: (stage: Stage) => Promise<Summary>,
  options: StageOptions,
  spectator?: Spectator,
): Run {
  const stage = new Stage(options, spectator && [spectator]);
  const subject = new Subject<MarketEvent>();
  let summary: Promise<Summary> | undefined;
  let [round, isOver] = [0, false];
  let thrown: Error | undefined;

  stage.onEnd = (totals) => subject.next({ kind: 'end', ...totals });
  stage.spectators.push(async ({ spec }, rounds) => {
    // Events cost more than rounds do, so none are made for a run that nobody subscribed to.
    if (!subject.observed) return;
    const { identities } = await import('../../agents/buyers/identities.js');
    const { name, seed, market } = spec;
    const types = typeNames(market);
    const narrate = narrator([...types], identities(seed), (event) => subject.next(event));
    subject.next({
      kind: 'start',
      name,
      size: market.size,
      types,
      learner: learnerName(spec.learner),
      rounds: spec.rounds,
      seed,
    });
    rounds.listen((played) => {
      round = played.round;
      narrate(played);
    });
  });

  async function play(): Promise<Summary> {
    await Promise.resolve();
    try {
      const result = await stage.host(perform);
      if (thrown) throw Object.assign(thrown, { log: result.log ?? undefined });
      isOver = true;
      subject.complete();
      return result;
    } catch (error) {
      const hadListeners = subject.observed;
      thrown = undefined;
      subject.error(error);
      // If every subscriber handled the error, it must not also crash the process as an unhandled rejection.
      if (hadListeners && !thrown) summary?.catch(() => undefined);
      isOver = true;
      throw error;
    }
  }

  const start = () => (summary ??= play());
  const shared = new Observable<MarketEvent>((subscriber) => {
    const subscription = subject.subscribe(subscriber);
    void start();
    return () => {
      subscription.unsubscribe();
      if (!subject.observed) stage.aborted = true;
    };
  });
  const onThrow = (error: unknown) => {
    if (isOver) throw error;
    thrown ??= new RunError(round, error);
    stage.aborted = true;
  };
  return {
    events: new Watched(shared, onThrow),
    get summary() {
      return start();
    },
  };
}
