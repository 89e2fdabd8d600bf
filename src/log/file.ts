import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { pino, type Logger } from 'pino';
import { errorCode, fileProblem, InputError, LogWriteError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { checksum, PLAIN_VERSION, seal } from './format.js';
import { logLines } from './lines.js';
import { lock } from '../process/lock.js';

const { O_CREAT, O_EXCL, O_NONBLOCK, O_WRONLY } = constants;
const NEW_FILE = O_WRONLY | O_CREAT | O_EXCL;
/** In UTF-8, for one unit of a string. */
const MOST_BYTES_PER_UNIT = 3;
const NEW_LOG_CURE = 'Choose another place with --log, or use --no-log.';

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
  /** That of its header. */
  version = PLAIN_VERSION;
  readonly #logger: Logger;
  #line = 0;
  #sum = '';
  #bytes = Buffer.alloc(0);
  /** Where the next byte goes, or null for a pipe or a device. Windows cannot truncate a file opened for appending. */
  #offset: number | null;

  private constructor(
    readonly path: string,
    private descriptor: number,
    private readonly release: () => void,
  ) {
    this.#offset = fstatSync(descriptor).isFile() ? 0 : null;
    this.#logger = pino({ base: null, timestamp: false }, { write: (line: string) => this.#append(line) });
  }

  /** A new log. An existing file is an error, unless `overwrite` is set. */
  static create(path: string, overwrite = false): LogFile {
    const file = LogFile.#open(path, overwrite ? O_WRONLY | O_CREAT : NEW_FILE, NEW_LOG_CURE);
    if (file) return file;
    const noun = isStream(path) ? 'write to it' : 'replace it';
    throw new InputError(`${path} exists already. Choose another name, or pass --force to ${noun}.`);
  }

  /** A new log in `folder`, numbered if the name is taken. */
  static createIn(folder: string, stem: string): LogFile {
    for (let copy = 1; ; copy++) {
      const file = LogFile.#open(
        join(folder, `${stem}${copy > 1 ? `-${copy}` : ''}.jsonl`),
        NEW_FILE,
        NEW_LOG_CURE,
      );
      if (file) return file;
    }
  }

  /** An existing log, locked but not yet changed. */
  static reopen(path: string): LogFile {
    return LogFile.#open(path, O_WRONLY, 'Make it and its folder writable, or resume a copy.') as LogFile;
  }

  /** Undefined if the file must be new, and is not. */
  static #open(path: string, flags: number, cure: string): LogFile | undefined {
    let descriptor: number | undefined;
    try {
      mkdirSync(dirname(path), { recursive: true });
      descriptor = flags !== NEW_FILE && isStream(path) ? openStream(path) : openSync(path, flags);
      return new LogFile(path, descriptor, fstatSync(descriptor).isFile() ? lock(path) : () => undefined);
    } catch (error) {
      if (descriptor !== undefined) closeSync(descriptor);
      if (descriptor !== undefined && flags === NEW_FILE) rmSync(path);
      if (error instanceof InputError) throw error;
      if (errorCode(error) === 'EEXIST' && (error as NodeJS.ErrnoException).syscall === 'open')
        return undefined;
      const message = `cannot write the log ${path}: ${fileProblem(error)}. ${cure}`;
      throw errorCode(error) === 'ENOSPC' ? new Error(message) : new InputError(message);
    }
  }

  /** Discards everything after `position`, or all of it, and continues from there. */
  cut(position?: Position): void {
    if (this.#offset === null) return;
    this.#offset = position?.offset ?? 0;
    // Some file systems flush a truncated file as it is closed, which a new one is spared.
    if (fstatSync(this.descriptor).size > this.#offset) ftruncateSync(this.descriptor, this.#offset);
    if (!position) return;
    this.#write('\n');
    this.#line = position.line;
    this.#sum = position.sum;
  }

  /**
   * Gives the header a higher version, and so every line another checksum. An author's buyers may show only in
   * some round that they need it. What has gone down a pipe stays as it is.
   */
  raiseVersion(version: number): void {
    if (this.version >= version || this.#offset === null) return;
    const path = realpathSync(this.path);
    const draft = `${path}.${process.pid}.tmp`;
    try {
      // The log stays as it is until the copy is whole.
      const copy = new LogFile(
        this.path,
        openSync(draft, 'w', fstatSync(this.descriptor).mode),
        this.release,
      );
      for (const { bytes } of logLines(path)) {
        const line = bytes.toString().replace(/^\ufeff|,"sum":"\w+"(?=}$)/g, '');
        const isHeader = copy.#sum === '';
        if (line !== '')
          copy.#append(isHeader ? line.replace(/"version":\d+/, `"version":${version}`) : line);
      }
      closeSync(this.descriptor);
      this.descriptor = copy.descriptor;
      this.#offset = copy.#offset;
      this.#sum = copy.#sum;
      renameSync(draft, path);
      this.version = version;
    } catch (error) {
      this.broken = true;
      rmSync(draft, { force: true });
      if (error instanceof LogWriteError) throw error;
      throw new LogWriteError(`cannot write the log ${this.path} again: ${fileProblem(error)}.`, {
        cause: error,
      });
    }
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
    // One buffer for all lines: a new one for each would cost more than the write.
    if (this.#bytes.length < MOST_BYTES_PER_UNIT * text.length)
      this.#bytes = Buffer.alloc(MOST_BYTES_PER_UNIT * text.length);
    const length = this.#bytes.write(text);
    try {
      for (let done = 0; done < length;) {
        const written = writeSync(this.descriptor, this.#bytes, done, length - done, this.#offset);
        done += written;
        if (this.#offset !== null) this.#offset += written;
      }
    } catch (error) {
      this.broken = true;
      const problem = `cannot write the log ${this.path}: ${fileProblem(error)}.`;
      if (this.#offset === null) throw new Error(problem, { cause: error });
      throw new LogWriteError(`${problem} Make room for it.`, { cause: error });
    }
  }
}

/** Opening a pipe waits for a reader, for ever if none comes. A first try that does not wait finds out. */
function openStream(path: string): number {
  const trial = openSync(path, O_WRONLY | O_NONBLOCK);
  try {
    return openSync(path, O_WRONLY);
  } finally {
    closeSync(trial);
  }
}
