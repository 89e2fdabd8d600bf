import { createHash } from 'node:crypto';
import {
  closeSync,
  createReadStream,
  existsSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { errorCode, fileProblem, InputError } from './errors.js';

const CHUNK_BYTES = 65_536;

/** Refuses an output that exists, without `force`, or that cannot be written. */
export function checkOutput(path: string, force = false): void {
  if (!force && existsSync(path)) {
    throw new InputError(
      `${path} exists already. Choose another name with --out, or pass --force to replace it.`,
    );
  }
  if (isStream(path)) throw new InputError(`${path} is a pipe or a device. Give --out the name of a file.`);
  checkWritable(path);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Whether a path is a pipe or a device, which can be read or written only once. */
export function isStream(path: string): boolean {
  try {
    const stats = statSync(path);
    return !stats.isFile() && !stats.isDirectory();
  } catch {
    return false;
  }
}

/** Refuses a place where `writeWhole` would fail, before the work that is to be saved there. It leaves no trace. */
function checkWritable(path: string): void {
  try {
    if (existsSync(path) && statSync(path).isDirectory())
      throw Object.assign(new Error(), { code: 'EISDIR' });
    let folder = dirname(resolve(path));
    while (!existsSync(folder)) folder = dirname(folder);
    const trial = join(folder, `${basename(path)}.${process.pid}.tmp`);
    writeFileSync(trial, '');
    rmSync(trial);
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function cannotWrite(path: string, error: unknown): Error {
  const message = `cannot write ${path}: ${fileProblem(error)}. Choose another place.`;
  return errorCode(error) === 'ENOSPC' ? new Error(message) : new InputError(message);
}

/** Writes a file whole or not at all, so that a kill or a full disk never leaves half of one. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, content);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw cannotWrite(path, error);
  }
}

export function hashOf(content: string | Uint8Array): string {
  return createHash('sha256').update(content).digest('hex');
}

/** The same for a file of any size. */
export async function hashOfFile(path: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(path)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** A file's bytes, as they are needed. It is opened for each chunk, so a reader that stops early leaves nothing open. */
export function* chunksOf(path: string): Generator<Buffer, void> {
  for (let offset = 0; ;) {
    const chunk = chunkAt(path, offset);
    if (chunk.length === 0) return;
    offset += chunk.length;
    yield chunk;
  }
}

function chunkAt(path: string, offset: number): Buffer {
  const buffer = Buffer.alloc(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return buffer.subarray(0, readSync(descriptor, buffer, 0, CHUNK_BYTES, offset));
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileProblem(error)}. Check the path.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
