import { fork, type ChildProcess } from 'node:child_process';
import { rmSync } from 'node:fs';
import { timeLimitProblem } from '../../lifecycle/time-limit.js';
import { messageOf } from '../../support/errors.js';
import { LIMITS, MEGABYTE } from '../../support/limits.js';
import { packageFile } from '../../support/package.js';
import { GRACE_MS } from '../../process/strays.js';
import { grouped } from '../../support/text.js';
import type { Job, Outcome } from '../job.js';
import type { RunnerMessage } from './messages.js';

const HEAP_MEGABYTES = LIMITS.runnerHeapBytes / MEGABYTE;
/** How V8's and the lifeline's last words begin. What follows is a dump that helps no author. */
const FATAL = /^(<--- Last few GCs|FATAL ERROR|# Fatal)/m;

/**
 * A process that plays runs. A thread would not do: one large allocation in it ends the whole process, and
 * nothing can stop it inside a native call.
 */
export class Runner {
  /** False once it has ended, or has been left unfit for another run. */
  isUsable = true;
  /** Whether it was stopped for passing a time limit. */
  isLate = false;
  /** How many runs it has been given. */
  runs = 0;
  /** Resolves once the process has ended. */
  readonly ended: Promise<void>;
  readonly #child: ChildProcess;
  readonly #ready: Promise<void>;
  /** Called without an outcome if the process ends first. */
  #onDone: ((outcome?: Outcome) => void) | undefined;
  /** Why it ended, if that is known better than its exit says. */
  #cause: string | undefined;
  #exit = '';

  /** `code` tells apart the authors' code that it may be given. No runner plays two kinds. */
  constructor(readonly code: string) {
    this.#child = fork(packageFile('dist', 'src', 'sweep', 'runners', 'main.js'), {
      // Ours alone: flags meant for the user's own script, such as --input-type, would break it.
      execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`],
      stdio: ['ignore', 'inherit', 'pipe', 'ipc', 'pipe'],
    });
    this.#child.stderr?.on('data', (chunk: Buffer) => this.#onStderr(chunk));
    this.#ready = new Promise((resolve) => {
      this.#child.on('message', (message: RunnerMessage) => {
        if (message.kind === 'ready') return resolve();
        this.isUsable &&= message.isReusable;
        this.#onDone?.(message.outcome);
      });
    });
    this.ended = new Promise((resolve) => {
      const end = (how: string) => {
        this.isUsable = false;
        this.#exit = how;
        // Its last words may still be on their way.
        setImmediate(() => {
          this.#onDone?.();
          resolve();
        });
      };
      this.#child.on('exit', (status, signal) =>
        end(signal ? `was killed by ${signal}` : `ended with code ${status}`),
      );
      this.#child.on(
        'error',
        (error) => this.#child.pid === undefined && end(`could not start (${messageOf(error)})`),
      );
    });
  }

  async play(job: Job): Promise<Outcome> {
    this.runs++;
    await Promise.race([this.#ready, this.ended]);
    const { timeLimit } = job;
    const timer =
      timeLimit === undefined ? undefined : setTimeout(() => this.#stopLate(timeLimit), 1000 * timeLimit);
    const outcome = await new Promise<Outcome | undefined>((resolve) => {
      this.#onDone = resolve;
      if (this.#exit) resolve(undefined);
      else this.#child.send(job);
    });
    clearTimeout(timer);
    if (outcome) return outcome;
    if (job.log !== undefined) rmSync(`${job.log}.lock`, { force: true });
    return { error: this.#cause ?? `its process ${this.#exit}.` };
  }

  /** Lets it end by itself, so that what an author's code is still writing is written. */
  retire(): void {
    this.isUsable = false;
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.kill(), 2 * GRACE_MS);
    void this.ended.then(() => clearTimeout(timer));
  }

  kill(): void {
    this.isUsable = false;
    this.#child.kill('SIGKILL');
  }

  #stopLate(seconds: number): void {
    this.isLate = true;
    this.#cause = timeLimitProblem(seconds);
    this.kill();
  }

  #onStderr(chunk: Buffer): void {
    if (FATAL.test(chunk.toString())) {
      this.#cause ??= `it ran out of memory: a run may use ${grouped(HEAP_MEGABYTES)} MB. Look for a list that only grows.`;
    }
    if (this.#cause === undefined) process.stderr.write(chunk);
  }
}
