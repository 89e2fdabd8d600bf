import { readFileSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { shortPath } from '../../process/user-lines.js';
import type { Sources } from '../../protocol/spec.js';
import { InputError } from '../../support/errors.js';
import { hashOf, isFile } from '../../support/files.js';
import { LIMITS } from '../../support/limits.js';
import { checkFile } from '../../support/text-file.js';
import { isPython } from '../modules/path.js';

/** `import a.b, c` and `from ..a import (b, c)`. */
const PYTHON_IMPORT = /(?:^|[;:])[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import[ \t]+(\([^)]*\)|[^#;\n]+)/gm;

/** The fingerprints of a file and, for Python, of the files beside it that it imports. Its own is the first. */
export function programFiles(path: string): Sources['files'] {
  checkFile(path, LIMITS.sweepPayloadBytes);
  const entry = realpathSync(path);
  const hashes = new Map([[entry, '']]);
  for (const file of hashes.keys()) {
    const bytes = readFileSync(file);
    hashes.set(file, hashOf(bytes));
    const imported = isPython(file) ? importsIn(bytes.toString(), dirname(file), dirname(entry)) : [];
    for (const other of imported.filter(isFile)) if (!hashes.has(other)) hashes.set(other, '');
  }
  return [...hashes].map(([file, sha256]) => ({ path: file, sha256 }));
}

/** Every file that the imports could mean. `root` is where Python looks first. */
function importsIn(code: string, folder: string, root: string): string[] {
  return [...code.matchAll(PYTHON_IMPORT)].flatMap(([, dots = '', from = '', names]) => {
    const start = dots ? join(folder, '../'.repeat(dots.length - 1)) : root;
    return names.split(',').flatMap((name) => {
      const parts = `${from}.${/[\w.]+/.exec(name)?.[0] ?? ''}`.split('.').filter(Boolean);
      return parts.flatMap((_, k) => {
        const module = join(start, ...parts.slice(0, k + 1));
        return [`${module}.py`, join(module, '__init__.py')];
      });
    });
  });
}

/** A program is read from the disk at each start, so it must still be what was fingerprinted. */
export function refuseChanged(files: Sources['files']): void {
  const changed = files.find(({ path, sha256 }) => !isFile(path) || hashOf(readFileSync(path)) !== sha256);
  if (changed)
    throw new InputError(
      `${shortPath(changed.path)} has changed since the command began. Run the command again.`,
    );
}
