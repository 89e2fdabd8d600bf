import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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
