import { open, type FileHandle } from 'node:fs/promises';
import { pipeline, type Readable } from 'node:stream';
import { createGunzip, constants } from 'node:zlib';
import { Gunzip } from 'fflate';
import { errorCode, fileProblem, InputError } from '../support/errors.js';
import { chunksOf } from '../support/files.js';
import { LIMITS } from '../support/limits.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

export interface Line {
  /** Without the line break. */
  readonly bytes: Buffer;
  /** The offset just past `bytes`, in the unzipped log. */
  readonly end: number;
  /** False for a last line that no line break follows. */
  readonly terminated: boolean;
}

const GZIP_MARK = Buffer.from([0x1f, 0x8b]);

/** A file's bytes from the start, and whether they are gzipped. It never seeks, so the file may be a pipe. */
async function openLog(path: string): Promise<{ raw: Readable; zipped: boolean }> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    const head = Buffer.alloc(GZIP_MARK.length);
    let length = 0;
    for (let read = 1; read > 0 && length < head.length; length += read) {
      read = (await file.read(head, length, head.length - length, null)).bytesRead;
    }
    const raw = file.createReadStream();
    raw.unshift(head.subarray(0, length));
    return { raw, zipped: head.equals(GZIP_MARK) };
  } catch (error) {
    await file?.close();
    throw new InputError(`cannot read the log ${path}: ${fileProblem(error)}. Check the path.`);
  }
}

export async function isGzipped(path: string): Promise<boolean> {
  const { raw, zipped } = await openLog(path);
  raw.destroy();
  return zipped;
}

/** Cuts a log's bytes into lines, in whatever chunks they come. */
class LineSplitter {
  #pending: Buffer[] = [];
  #held = 0;
  #start = 0;

  constructor(private readonly path: string) {}

  *push(chunk: Buffer): Generator<Line, void> {
    let from = 0;
    for (let to = chunk.indexOf(LINE_FEED); to >= 0; from = to + 1, to = chunk.indexOf(LINE_FEED, from)) {
      this.#pending.push(chunk.subarray(from, to));
      yield this.#take(true);
    }
    this.#pending.push(chunk.subarray(from));
    this.#held += chunk.length - from;
    if (this.#held > LIMITS.logLineBytes) {
      throw new InputError(
        `${this.path} has a line of over 256 MB, so it is not a datamarket log. Check the path.`,
      );
    }
  }

  *end(): Generator<Line, void> {
    if (this.#held > 0) yield this.#take(false);
  }

  #take(terminated: boolean): Line {
    const whole = this.#pending.length === 1 ? this.#pending[0] : Buffer.concat(this.#pending);
    const bytes = whole.at(-1) === CARRIAGE_RETURN ? whole.subarray(0, -1) : whole;
    const line = { bytes, end: this.#start + bytes.length, terminated };
    this.#pending = [];
    this.#start += whole.length + 1;
    this.#held = 0;
    return line;
  }
}

/** A file's lines, unzipped if need be, in constant memory. */
export async function* readLines(path: string): AsyncGenerator<Line, void> {
  const { raw, zipped } = await openLog(path);
  // With this flush mode a cut-off archive yields what it has, like a cut-off log.
  const chunks = zipped
    ? pipeline(raw, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => undefined)
    : raw;
  const splitter = new LineSplitter(path);
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) yield* splitter.push(chunk);
  } catch (error) {
    if (!errorCode(error)?.startsWith('Z_')) throw error;
    throw new InputError(`${path}: the gzip data is damaged (${fileProblem(error)}). Use an intact copy.`);
  } finally {
    raw.destroy();
  }
  yield* splitter.end();
}

/** The same lines without promises, for whoever reads them in the middle of a round. */
export function* logLines(path: string): Generator<Line, void> {
  const splitter = new LineSplitter(path);
  const unzipped: Buffer[] = [];
  const gunzip = new Gunzip((bytes) => unzipped.push(Buffer.from(bytes)));
  let isZipped: boolean | undefined;
  for (const chunk of chunksOf(path)) {
    isZipped ??= chunk.subarray(0, GZIP_MARK.length).equals(GZIP_MARK);
    if (isZipped) gunzip.push(chunk);
    for (const bytes of isZipped ? unzipped.splice(0) : [chunk]) yield* splitter.push(bytes);
  }
  yield* splitter.end();
}
