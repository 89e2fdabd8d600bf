import { setTimeout } from 'node:timers/promises';
import type { Reporting } from '../scenario/types.js';
import type { Books } from '../simulation/books.js';
import { Pacer } from './pacer.js';
import type { Totals } from '../simulation/summary.js';
import type { PlannedMarket } from '../games/planned-market.js';

export interface ControlOptions extends Reporting {
  /** Stops the run at the end of a round, with a whole log. */
  readonly signal?: AbortSignal;
  /** Called between bursts of rounds. The run waits for the promise, so a slow reader can keep up. */
  readonly pace?: () => Promise<unknown> | undefined;
}

/** Something inside the package that follows a run's books: its events, a report, or a sweep's regret curve. */
export type RunObserver = (planned: PlannedMarket, books: Books) => void | Promise<void>;

/** What a live run and a replay have in common: who observes them, when they pause, and whether they go on. */
export class RunControl {
  aborted = false;
  readonly pacer: Pacer;
  /** Called with the totals, after the last round. */
  onEnd: ((totals: Totals) => void) | undefined;
  /** Holds the run for as long as a live view has paused it. */
  gate: (() => Promise<void>) | undefined;

  constructor(
    private readonly options: ControlOptions = {},
    readonly observers: RunObserver[] = [],
  ) {
    this.pacer = new Pacer(options.pace);
  }

  get onNote(): Reporting['onNote'] {
    return this.options.onNote;
  }

  get onProgress(): Reporting['onProgress'] {
    return this.options.onProgress;
  }

  async begin(planned: PlannedMarket, books: Books): Promise<void> {
    for (const observer of this.observers) await observer(planned, books);
  }

  /** Gives the milliseconds for which the run was held, which no time limit should count. */
  async pause(done: number, total: number): Promise<number> {
    this.options.onProgress?.({ task: 'rounds', done, total });
    await this.pacer.pause();
    if (!this.gate) return 0;
    const began = performance.now();
    await this.gate();
    return performance.now() - began;
  }

  /** Lets a timer or a rejection from an author's code in the last rounds reach `onProgress`, as earlier ones do. */
  async awaitLateErrors(done: number, total: number): Promise<void> {
    await setTimeout(1);
    this.options.onProgress?.({ task: 'rounds', done, total });
  }

  /** Runs `work`, which sees the signal as `aborted`. */
  async withSignal<T>(work: (control: RunControl) => Promise<T>): Promise<T> {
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
