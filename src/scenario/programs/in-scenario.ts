import { isAbsolute, parse, resolve } from 'node:path';
import type { Sources } from '../../protocol/spec.js';
import { isFile } from '../../support/files.js';
import { programSchema } from '../schema.js';
import type { ProgramInput } from '../types.js';
import { programFiles } from './files.js';
import { Program } from './learner.js';

interface Seller {
  readonly learner?: unknown;
  readonly rivals?: unknown;
}

/**
 * The scenario with a plug-in for each `{ kind: program }`, and the files of those. It is the same object if it has none.
 * A faulty one is left for the scenario's check to explain. `pinned` has the fingerprints that were taken earlier.
 */
export function withPrograms(given: unknown, folder: string, pinned: Sources['files'] = []) {
  const files: Sources['files'][number][] = [];
  let hasAny = false;

  function converted(seller: unknown): unknown {
    const { learner } = (seller ?? {}) as Seller;
    if (!programSchema.safeParse(learner).success) return seller;
    const { command, name, params, files: named = [] } = learner as ProgramInput;
    // An interpreter is no part of it, and a later argument may be a file that it writes.
    const main = command.find((word, k) => (k > 0 || !isAbsolute(word)) && isFile(resolve(folder, word)));
    const own = [main ?? [], named]
      .flat()
      .flatMap((path) => programFiles(resolve(folder, path)))
      .map((file) => pinned.find(({ path }) => path === file.path) ?? file);
    files.push(...own);
    hasAny = true;
    const program = new Program(
      name ?? parse(main ?? command[0]).name,
      { command, cwd: folder, files: own },
      params,
    );
    return { ...(seller as Seller), learner: program };
  }

  const ours = converted(given) as Seller | undefined;
  const rivals = Array.isArray(ours?.rivals) && { rivals: ours.rivals.map(converted) };
  return { scenario: hasAny ? { ...ours, ...rivals } : given, files };
}
