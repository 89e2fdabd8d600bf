import { createHash } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf, fileProblem, InputError } from './errors.js';

export function refuseToReplace(path: string, force = false): void {
  if (!force && existsSync(path)) {
    throw new InputError(
      `${path} exists already. Choose another name with --out, or pass --force to replace it.`,
    );
  }
}

/** Writes a file whole or not at all, so that a kill or a full disk never leaves half of one. */
export function writeWhole(path: string, text: string): void {
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, text);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    const message = `cannot write ${path}: ${fileProblem(error)}. Choose another place.`;
    throw codeOf(error) === 'ENOSPC' ? new Error(message) : new InputError(message);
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
