import { createContext, runInContext, type Context } from 'node:vm';
import { errorCode, InputError, RunError } from '../support/errors.js';
import { grouped, quote } from '../support/text.js';

/** About 23 days, within what a timer can wait. */
const LONGEST_SECONDS = 2_000_000;
/** A burst of rounds takes milliseconds. One that outlasts the limit by this much is stuck, and is cut off. */
const STUCK_MS = 1000;

export interface TimeLimitOptions {
  /** The seconds that one run may take before it fails. Default: no limit. */
  readonly timeLimit?: number;
}

export function checkTimeLimit(seconds: number | undefined): void {
  if (seconds === undefined || (typeof seconds === 'number' && seconds > 0 && seconds <= LONGEST_SECONDS))
    return;
  throw new InputError(
    `--time-limit: expected seconds above 0 and up to ${grouped(LONGEST_SECONDS)}, got ${quote(seconds)}.`,
  );
}

export function timeLimitProblem(seconds: number): string {
  return `the run passed its time limit of ${seconds} s. Look for an endless loop or a program that does not flush its output, or raise --time-limit.`;
}

/** A limit on a run in this process. The clock decides only whether it fails, never what happens in a round. */
export class TimeLimit {
  #deadline: number;
  #context: Context | undefined;

  constructor(private readonly seconds?: number) {
    checkTimeLimit(seconds);
    this.#deadline = performance.now() + 1000 * (seconds ?? Infinity);
  }

  extend(milliseconds: number): void {
    this.#deadline += milliseconds;
  }

  /** Does some synchronous work, unless time runs out. `round` says where the run is then. */
  within<T>(work: () => T, round?: () => number): T {
    if (this.seconds === undefined) return work();
    const left = this.#deadline - performance.now();
    try {
      // Only a script's timeout can stop an endless loop from inside the thread that runs it.
      this.#context ??= createContext();
      this.#context.work = work;
      if (left > 0)
        return runInContext('work()', this.#context, {
          timeout: Math.ceil(left + STUCK_MS),
          displayErrors: false,
        }) as T;
    } catch (error) {
      if (errorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error;
    }
    const failure = new Error(timeLimitProblem(this.seconds));
    throw round ? new RunError(round(), failure) : failure;
  }
}
