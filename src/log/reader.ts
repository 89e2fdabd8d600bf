import type { z } from 'zod';
import { InputError } from '../support/errors.js';
import { quote } from '../support/text.js';
import type { Position } from './file.js';
import { checksum, headerSchema, LOG_FORMAT, FULL_VERSION, recordSchema, seal } from './format.js';
import type { Header, LogRecord } from './format.js';
import { readLines, type Line } from './lines.js';

const SEAL = seal(checksum('', '')).length;
const OPENING = '{"level":30,"line":';
const BYTE_ORDER_MARK = Buffer.from('\ufeff');

/** Reads a log line by line, checking each against its number and checksum. */
export class LogReader {
  /** The last whole line read. */
  position: Position = { line: 0, sum: '', offset: 0 };
  /** Whether the log has turned out to end inside a line. */
  isCut = false;
  readonly #lines: AsyncGenerator<Line, void>;

  /** Messages name `path`. `copy` is where its bytes are, if it is a pipe that has been saved. */
  constructor(
    readonly path: string,
    copy = path,
  ) {
    this.#lines = readLines(copy);
  }

  async header(): Promise<Header> {
    return this.headerIn((await this.#lines.next()).value ?? undefined);
  }

  headerIn(value: Line | undefined): Header {
    const marked = value?.bytes.subarray(0, 3).equals(BYTE_ORDER_MARK);
    const line = value && marked ? { ...value, bytes: value.bytes.subarray(3) } : value;
    const opening = line?.bytes.toString('utf8', 0, 200) ?? '';
    if (!opening.includes(LOG_FORMAT) && !opening.startsWith(OPENING.slice(0, opening.length))) {
      throw new InputError(
        `${this.path}: line 1 is not the header of a datamarket log. Give a file as "run" wrote it.`,
      );
    }
    // Before the checksum, which a later version may compute differently.
    const version = Number(/"version":(\d+)/.exec(opening)?.[1] ?? FULL_VERSION);
    if (version > FULL_VERSION) {
      throw new InputError(
        `${this.path}: line 1 gives log version ${version}; this release reads up to ${FULL_VERSION}. Upgrade datamarket.`,
      );
    }
    const header = line && this.#parse(line, headerSchema);
    if (header) return header;
    throw new InputError(
      `${this.path} ends inside line 1, its header, so it holds no rounds. Run the scenario again.`,
    );
  }

  /** The next record, or undefined where the log ends, even in the middle of a line. */
  async next(): Promise<LogRecord | undefined> {
    const { value } = await this.#lines.next();
    if (!value) return undefined;
    return value.bytes.length === 0 ? this.next() : this.recordIn(value);
  }

  /** Lines must come in their order. Undefined for a last one that is cut short. */
  recordIn(line: Line): LogRecord | undefined {
    return this.#parse(line, recordSchema);
  }

  async close(): Promise<void> {
    await this.#lines.return();
  }

  /** An error about the line just read. */
  damaged(problem: string, line = this.position.line): InputError {
    return new InputError(
      `${this.path}: line ${line} ${problem}. Use an intact copy` +
        (line > 1 ? `, or keep only the lines before it and resume from there.` : '.'),
    );
  }

  #parse<T>({ bytes, end, terminated }: Line, schema: z.ZodType<T>): T | undefined {
    const line = this.position.line + 1;
    const sum = checksum(this.position.sum, bytes.subarray(0, -SEAL));
    const ending = bytes.toString('latin1', Math.max(0, bytes.length - SEAL));
    if (ending !== seal(sum)) {
      this.isCut = !terminated && !/^,"sum":"\w+"}$/.test(ending);
      if (this.isCut) return undefined;
      const claimed = Number(/^\{"level":30,"line":(\d+)/.exec(bytes.toString('latin1', 0, 40))?.[1] ?? line);
      if (claimed > line)
        throw this.damaged(`is missing: the one in its place was written as line ${claimed}`, line);
      throw this.damaged(
        claimed < line ? `is a copy of line ${claimed}` : 'has been changed: its checksum is wrong',
        line,
      );
    }
    this.position = { line, sum, offset: end };
    let json: unknown;
    try {
      json = JSON.parse(bytes.toString());
    } catch {
      throw this.damaged('is not JSON');
    }
    const result = schema.safeParse(json);
    if (result.success) return result.data;
    const [issue] = result.error.issues;
    if (issue.code !== 'unrecognized_keys') throw this.damaged(`has a bad ${quote(issue.path.join('.'))}`);
    throw new InputError(
      `${this.path}: line ${line} uses ${quote(issue.keys[0])}, which this release does not know. Upgrade datamarket.`,
    );
  }
}
