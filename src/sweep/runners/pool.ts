import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import { InputError } from '../../support/errors.js';
import { quote } from '../../support/text.js';
import type { Executor, Job, Outcome } from '../job.js';
import { Runner } from './runner.js';

const MOST_WORKERS = 256;
const STOPPED: Outcome = { error: 'it was stopped.' };

export function workerCount(workers = availableParallelism()): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new InputError(`--workers: expected a count from 1 to ${MOST_WORKERS}, got ${quote(workers)}.`);
}

/** Plays jobs in processes of their own, `size` at a time. Whatever one run does, the others go on. */
export class Pool {
  readonly #all = new Set<Runner>();
  #idle: Runner[] = [];
  #busy = 0;
  /** Jobs that wait for a turn. */
  readonly #waiting: (() => void)[] = [];

  constructor(private readonly size: number) {}

  /** It never rejects. After an abort it resolves once the run's process has ended. */
  async run(job: Job, signal: AbortSignal): Promise<Outcome> {
    if (this.#busy < this.size) this.#busy++;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      if (signal.aborted) return STOPPED;
      const code = codeKey(job);
      const runner = this.#take(code);
      const outcome = await this.#playOn(runner, job, signal);
      // What an earlier run left unseen may be to blame. Only a failure in a new process is surely the run's own.
      const isInDoubt = 'error' in outcome && runner.runs > 1 && !runner.isUsable && !runner.isLate;
      return isInDoubt && !signal.aborted ? await this.#playOn(this.#start(code), job, signal) : outcome;
    } finally {
      const next = this.#waiting.shift();
      if (next) next();
      else this.#busy--;
    }
  }

  /** Resolves once every process has ended. No run may be under way. */
  async close(): Promise<void> {
    for (const runner of this.#idle.splice(0)) runner.retire();
    await Promise.all([...this.#all].map(({ ended }) => ended));
  }

  #take(code: string): Runner {
    this.#idle = this.#idle.filter(({ isUsable }) => isUsable);
    const at = this.#idle.findIndex((runner) => runner.code === code);
    if (at >= 0) return this.#idle.splice(at, 1)[0];
    if (this.#idle.length + this.#busy > this.size) this.#idle.shift()?.retire();
    return this.#start(code);
  }

  #start(code: string): Runner {
    const runner = new Runner(code);
    this.#all.add(runner);
    void runner.ended.then(() => this.#all.delete(runner));
    return runner;
  }

  async #playOn(runner: Runner, job: Job, signal: AbortSignal): Promise<Outcome> {
    const kill = () => runner.kill();
    signal.addEventListener('abort', kill);
    const outcome = await runner.play(job);
    signal.removeEventListener('abort', kill);
    if (runner.isUsable) this.#idle.push(runner);
    else runner.retire();
    return outcome;
  }
}

/** The same for two jobs exactly when they run the same modules. */
function codeKey({ sources, bundles }: Job): string {
  return bundles?.scenario || bundles?.learner ? sources.files.map(({ sha256 }) => sha256).join() : '';
}

/** An abort signal that many runs may listen to at once. */
export function sharedStop(): AbortController {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  return controller;
}

/** Runs jobs on this machine's cores. Only a few are made ahead, so memory stays flat. */
export function localExecutor(workers: number): Executor {
  return async (jobs, onOutcome, signal) => {
    const pool = new Pool(workers);
    const stop = sharedStop();
    const abort = () => stop.abort();
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    const playInTurn = async () => {
      try {
        for (let next = jobs.next(); !next.done && !stop.signal.aborted; next = jobs.next()) {
          const outcome = await pool.run(next.value, stop.signal);
          if (!stop.signal.aborted) onOutcome(next.value, outcome);
        }
      } catch (error) {
        abort();
        throw error;
      }
    };
    // Two for each process, so that the next job is waiting while a result is being saved.
    const turns = await Promise.allSettled(Array.from({ length: 2 * workers }, playInTurn));
    signal?.removeEventListener('abort', abort);
    await pool.close();
    for (const turn of turns) if (turn.status === 'rejected') throw turn.reason;
  };
}
