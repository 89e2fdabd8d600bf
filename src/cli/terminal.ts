import { once } from 'node:events';
import { errorCode, fileProblem } from '../support/errors.js';
import type { Progress } from '../scenario/types.js';
import { printable, shellWord, type Destination } from '../support/text.js';
import { ProgressDisplay } from './progress.js';
import { INTERRUPTED, STOP_SIGNALS } from './supervisor.js';

const MOST_HELD = 32_768;

/** The process's streams and signals. Results go to stdout; progress and notes go to stderr. */
class Terminal {
  /** Set by Ctrl-C or SIGTERM. */
  interrupted = false;
  /** Off while stdout streams to the same screen. */
  showsProgress = true;
  /** Whether a parent process passes the signals on, and acts on the second. */
  isSupervised = false;
  /** Whether what an author's code does outside any call of ours is only worth a note. */
  notesStrays = false;
  #stray: Error | undefined;
  readonly #stop = new AbortController();
  readonly #progress = new ProgressDisplay();
  #pending = '';
  #isCatching = false;

  constructor() {
    process.stdout.on('error', (error) => {
      // A reader that has seen enough, as `head` has, is no error.
      if (errorCode(error) !== 'EPIPE' && !this.#stop.signal.aborted) {
        this.note(`datamarket: cannot write the output: ${fileProblem(error)}.`);
        process.exitCode = 1;
      }
      this.#stop.abort();
    });
    process.stderr.on('error', () => undefined);
  }

  /** What every library call is given. */
  get hooks() {
    return {
      signal: this.#stop.signal,
      pace: () => this.#flush(),
      onNote: (note: string) => this.note(note),
      onProgress: (progress: Progress) => {
        this.throwStray();
        if (this.showsProgress) this.#progress.update(progress);
      },
    };
  }

  /** `hooks`, for work that can stop cleanly. The planner cannot, so while it runs a signal just kills. */
  get stoppable() {
    const { hooks } = this;
    const onProgress = (progress: Progress) => {
      this.catchSignals(progress.task === 'rounds' || progress.task === 'runs');
      hooks.onProgress(progress);
    };
    return { ...hooks, onProgress };
  }

  catchSignals(isCatching = true): void {
    if (isCatching === this.#isCatching || this.interrupted) return;
    this.#isCatching = isCatching;
    for (const name of STOP_SIGNALS) process[isCatching ? 'on' : 'off'](name, this.#onSignal);
  }

  /** Keeps a stray failure of an author's code, to fail the command at the next chance. */
  keepStray(error: Error): void {
    if (this.notesStrays && !this.#stray) this.note(`From a module that this command read: ${error.message}`);
    this.#stray ??= error;
  }

  throwStray(): void {
    if (this.#stray && !this.notesStrays) throw this.#stray;
  }

  /** Resolves once all that was printed has left this process. */
  async drained(): Promise<void> {
    this.#write();
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.writable && stream.writableLength > 0)
        await new Promise((resolve) => stream.write('', resolve));
    }
  }

  /** Held back until the run next pauses, and then written at once. */
  readonly lines: Destination = {
    write: (line) => {
      this.#pending += line;
      if (this.#pending.length > MOST_HELD) this.#write();
    },
  };

  stream(line: string): void {
    this.lines.write(`${line}\n`);
  }

  print(text: string): void {
    this.#progress.clear();
    this.stream(text);
    this.#write();
  }

  note(text: string): void {
    this.#progress.clear();
    this.#write();
    const safe = text
      .replace(/(\w+:\/\/)\S*@/g, '$1')
      .split('\n')
      .map(printable)
      .join('\n');
    process.stderr.write(`${safe}\n`);
  }

  /** A second signal kills at once. Under a supervisor one Ctrl-C comes twice, and it is the supervisor that counts. */
  readonly #onSignal = () => {
    if (!this.isSupervised) this.catchSignals(false);
    this.interrupted = true;
    process.exitCode = INTERRUPTED;
    this.#stop.abort();
  };

  #write(): void {
    if (this.#pending && process.stdout.writable) process.stdout.write(this.#pending);
    this.#pending = '';
  }

  #flush(): Promise<unknown> | undefined {
    this.#write();
    if (!process.stdout.writableNeedDrain) return undefined;
    return once(process.stdout, 'drain', { signal: this.#stop.signal }).catch(() => undefined);
  }
}

export const terminal = new Terminal();

/** Prints a result: as JSON if asked, and otherwise for people. */
export function output<T>(result: T, flags: { json?: boolean }, describe: (result: T) => string): void {
  terminal.throwStray();
  terminal.print(flags.json ? JSON.stringify(result) : describe(result));
}

export function resumeCommand(log: string): string {
  return `datamarket resume ${shellWord(log.startsWith('-') ? `./${log}` : log)}`;
}
