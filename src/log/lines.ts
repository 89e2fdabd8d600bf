import { open } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip, constants } from 'node:zlib';
import { codeOf, fileProblem, InputError } from '../support/errors.js';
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

export async function isGzipped(path: string): Promise<boolean> {
  try {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(2), 0, 2, 0).finally(() => file.close());
    return buffer[0] === 0x1f && buffer[1] === 0x8b;
  } catch (error) {
    throw new InputError(`cannot read the log ${path}: ${fileProblem(error)}. Check the path.`);
  }
}

/** A file's lines, unzipped if need be, in constant memory. */
export async function* readLines(path: string): AsyncGenerator<Line, void> {
  const zipped = await isGzipped(path);
  const raw = (await open(path)).createReadStream();
  // With this flush mode a cut-off archive yields what it has, like a cut-off log.
  const chunks = zipped
    ? pipeline(raw, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => undefined)
    : raw;
  let pending: Buffer[] = [];
  let start = 0;
  let held = 0;
  const take = (terminated: boolean): Line => {
    const whole = pending.length === 1 ? pending[0] : Buffer.concat(pending);
    const bytes = whole.at(-1) === CARRIAGE_RETURN ? whole.subarray(0, -1) : whole;
    const line = { bytes, end: start + bytes.length, terminated };
    pending = [];
    start += whole.length + 1;
    held = 0;
    return line;
  };
  try {
    for await (const chunk of chunks as AsyncIterable<Buffer>) {
      let from = 0;
      for (let to = chunk.indexOf(LINE_FEED); to >= 0; from = to + 1, to = chunk.indexOf(LINE_FEED, from)) {
        pending.push(chunk.subarray(from, to));
        yield take(true);
      }
      pending.push(chunk.subarray(from));
      held += chunk.length - from;
      if (held > LIMITS.logLineBytes) {
        throw new InputError(
          `${path} has a line of over 256 MB, so it is not a datamarket log. Check the path.`,
        );
      }
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith('Z_')) throw error;
    throw new InputError(`${path}: the gzip data is damaged (${fileProblem(error)}). Use an intact copy.`);
  } finally {
    raw.destroy();
  }
  if (held > 0) yield take(false);
}
