import { closeSync, fstatSync, ftruncateSync, mkdirSync, openSync, rmSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pino, type Logger } from 'pino';
import { codeOf, fileProblem, InputError } from '../support/errors.js';
import { checksum, seal } from './format.js';
import { lock } from '../support/lock.js';

/** The run itself is sound, and can be resumed once there is room. */
export class LogWriteError extends Error {}

/** The end of a log's last whole line, not counting its line break. */
export interface Position {
  readonly line: number;
  readonly sum: string;
  readonly offset: number;
}

/**
 * A log open for writing. pino makes the lines, and they go straight to the file: its own destinations
 * lose the tail or hang when the disk is full, and here a failed write throws in the round that made it.
 */
export class LogFile {
  /** True once a write has failed. The file may then end in part of a line, so nothing may follow. */
  broken = false;
  readonly #logger: Logger;
  #line = 0;
  #sum = '';

  private constructor(
    readonly path: string,
    private readonly descriptor: number,
    private readonly release: () => void,
  ) {
    this.#logger = pino({ base: null, timestamp: false }, { write: (line: string) => this.#append(line) });
  }

  /** A new log. An existing file is an error, unless `overwrite` is set. */
  static create(path: string, overwrite = false): LogFile {
    const file = LogFile.#open(path, overwrite ? 'a' : 'ax');
    if (!file)
      throw new InputError(`${path} exists already. Choose another name, or pass --force to replace it.`);
    return file;
  }

  /** A new log in `folder`, numbered if the name is taken. */
  static createIn(folder: string, stem: string): LogFile {
    for (let copy = 1; ; copy++) {
      const file = LogFile.#open(join(folder, `${stem}${copy > 1 ? `-${copy}` : ''}.jsonl`), 'ax');
      if (file) return file;
    }
  }

  /** An existing log, locked but not yet changed. */
  static reopen(path: string): LogFile {
    return LogFile.create(path, true);
  }

  static #open(path: string, flags: 'a' | 'ax'): LogFile | undefined {
    let descriptor: number | undefined;
    try {
      mkdirSync(dirname(path), { recursive: true });
      descriptor = openSync(path, flags);
      return new LogFile(path, descriptor, fstatSync(descriptor).isFile() ? lock(path) : () => undefined);
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      if (descriptor !== undefined && flags === 'ax') rmSync(path);
      if (error instanceof InputError) throw error;
      if (codeOf(error) === 'EEXIST' && (error as NodeJS.ErrnoException).syscall === 'open') return undefined;
      const message = `cannot write the log ${path}: ${fileProblem(error)}. Choose another place with --log, or use --no-log.`;
      throw codeOf(error) === 'ENOSPC' ? new Error(message) : new InputError(message);
    }
  }

  /** Discards everything after `position`, or all of it, and continues from there. */
  cut(position?: Position): void {
    if (fstatSync(this.descriptor).isFile()) ftruncateSync(this.descriptor, position?.offset ?? 0);
    if (!position) return;
    this.#write('\n');
    this.#line = position.line;
    this.#sum = position.sum;
  }

  write(record: object): void {
    this.#logger.info({ line: ++this.#line, ...record });
  }

  close(): void {
    const stats = fstatSync(this.descriptor);
    closeSync(this.descriptor);
    this.release();
    // A run that failed before its header leaves nothing worth keeping.
    if (stats.isFile() && stats.size === 0) rmSync(this.path, { force: true });
  }

  #append(line: string): void {
    const body = line.slice(0, line.lastIndexOf('}'));
    this.#sum = checksum(this.#sum, body);
    this.#write(`${body}${seal(this.#sum)}\n`);
  }

  #write(text: string): void {
    const bytes = Buffer.from(text);
    try {
      for (let done = 0; done < bytes.length;) done += writeSync(this.descriptor, bytes, done);
    } catch (error) {
      this.broken = true;
      throw new LogWriteError(`cannot write the log ${this.path}: ${fileProblem(error)}. Make room for it.`, {
        cause: error,
      });
    }
  }
}
