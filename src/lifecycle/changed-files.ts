import { dirname, relative, resolve } from 'node:path';
import type { Sources } from '../protocol/spec.js';
import type { Bundle } from '../scenario/modules/evaluate.js';

/**
 * The first of a module's files that is not as the log has it. The module may have moved from `formerEntry`, so a
 * file is looked for at the same place beside that, then at its own path, and last by its contents alone.
 */
export function changedImport(
  { entry, files }: Bundle,
  formerEntry: string,
  logged: { files: Sources['files']; isWhole: boolean },
): string | undefined {
  const byPath = new Map(logged.files.map(({ path, sha256 }) => [path, sha256]));
  const hashes = new Set(byPath.values());
  return files.find(({ path, sha256 }) => {
    const former =
      path === entry ? formerEntry : resolve(dirname(formerEntry), relative(dirname(entry), path));
    const expected = byPath.get(former) ?? byPath.get(path);
    return expected === undefined ? logged.isWhole && !hashes.has(sha256) : expected !== sha256;
  })?.path;
}

/** The first file of buyers that is not as the log has it. Such a file is read from its old path. */
export function changedData(now: Sources['files'], logged: Sources['files']): string | undefined {
  return now.find((file) => logged.some(({ path, sha256 }) => path === file.path && sha256 !== file.sha256))
    ?.path;
}
