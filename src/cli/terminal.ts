import { once } from 'node:events';
import { errorCode, fileProblem } from '../support/errors.js';
import type { Progress, Reporting } from '../scenario/types.js';
import { printable, shellWord, type Destination } from '../support/text.js';
import type { Host } from './host.js';
import { ProgressDisplay } from './progress.js';
import { INTERRUPTED, STOP_SIGNALS } from './supervisor.js';

const MOST_HELD = 32_768;

interface TerminalOptions {
  /** Whether a parent process passes the signals on, and acts on the second. */
  readonly isSupervised?: boolean;
  /** Sends to stderr whatever an author's code prints with `console` or `process.stdout`. */
  readonly divertConsole?: () => void;
}

/** One command's streams and signals. Results go to stdout; progress and notes go to stderr. */
export class Terminal {
  /** Set by Ctrl-C or SIGTERM. */
  interrupted = false;
  /** Off while stdout streams to the same screen. */
  showsProgress = true;
  /** Whether what an author's code does outside any call of ours is only worth a note. */
  notesStrays = false;
  #stray: Error | undefined;
  readonly #stop = new AbortController();
  readonly #progress: ProgressDisplay;
  #pending = '';
  #isCatching = false;

  constructor(
    readonly host: Host,
    private readonly options: TerminalOptions = {},
  ) {
    this.#progress = new ProgressDisplay(host.stderr);
    this.host.stdout.on('error', (error) => {
      // A reader that has seen enough, as `head` has, is no error.
      if (errorCode(error) !== 'EPIPE' && !this.#stop.signal.aborted) {
        this.note(`datamarket: cannot write the output: ${fileProblem(error)}.`);
        this.host.exitCode = 1;
      }
      this.#stop.abort();
    });
    this.host.stderr.on('error', () => undefined);
  }

  /** What a library call is given to tell of its work. */
  get reporting(): Required<Reporting> {
    return {
      onNote: (note) => this.note(note),
      onProgress: (progress) => {
        this.throwStray();
        if (this.showsProgress) this.#progress.update(progress);
      },
    };
  }

  /** `reporting`, and what lets rounds stop and wait for a slow reader. */
  get hooks() {
    return { ...this.reporting, signal: this.#stop.signal, pace: () => this.#flush() };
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
    for (const name of STOP_SIGNALS) this.host[isCatching ? 'on' : 'off'](name, this.#onSignal);
  }

  /** Keeps a stray failure of an author's code, to fail the command at the next chance. */
  keepStray(error: Error): void {
    if (this.notesStrays && !this.#stray) this.note(`From a module that this command read: ${error.message}`);
    this.#stray ??= error;
  }

  throwStray(): void {
    if (this.#stray && !this.notesStrays) throw this.#stray;
  }

  /** Keeps stdout for `lines`, whatever a scenario's module prints. */
  reserveStdout(): void {
    this.options.divertConsole?.();
  }

  /** Lets go of the signals, and writes the lines that are held back. */
  close(): void {
    this.catchSignals(false);
    this.#write();
  }

  /** Resolves once all that was written has left this process. */
  async drained(): Promise<void> {
    for (const stream of [this.host.stdout, this.host.stderr]) {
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

  /** Prints a result: as JSON if asked, and otherwise for people. */
  output<T>(result: T, { json }: { readonly json?: boolean }, describe: (result: T) => string): void {
    this.throwStray();
    this.print(json ? JSON.stringify(result) : describe(result));
  }

  note(text: string): void {
    this.#progress.clear();
    this.#write();
    const safe = text
      .replace(/(\w+:\/\/)\S*@/g, '$1')
      .split('\n')
      .map(printable)
      .join('\n');
    this.host.stderr.write(`${safe}\n`);
  }

  /** A second signal kills at once. Under a supervisor one Ctrl-C comes twice, and it is the supervisor that counts. */
  readonly #onSignal = () => {
    if (!this.options.isSupervised) this.catchSignals(false);
    this.interrupted = true;
    this.host.exitCode = INTERRUPTED;
    this.#stop.abort();
  };

  #write(): void {
    if (this.#pending && this.host.stdout.writable) this.host.stdout.write(this.#pending);
    this.#pending = '';
  }

  #flush(): Promise<unknown> | undefined {
    this.#write();
    if (!this.host.stdout.writableNeedDrain) return undefined;
    return once(this.host.stdout, 'drain', { signal: this.#stop.signal }).catch(() => undefined);
  }
}

export function resumeCommand(log: string): string {
  return `datamarket resume ${shellWord(log.startsWith('-') ? `./${log}` : log)}`;
}
