import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const require = createRequire(import.meta.url);

/** A file that ships with the package, found the same way from the source and from the build. */
export function packageFile(...parts: string[]): string {
  return join(dirname(require.resolve('datamarket/package.json')), ...parts);
}

export const VERSION = (require('datamarket/package.json') as { version: string }).version;
