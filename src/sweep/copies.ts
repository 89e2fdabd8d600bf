import { join, posix } from 'node:path';

/** Where a worker keeps its copy of a submitter's file. No path can lead out of `folder`. */
export function copiedPath(folder: string, original: string): string {
  return join(folder, posix.resolve('/', original.replaceAll('\\', '/').replaceAll(':', '')));
}
