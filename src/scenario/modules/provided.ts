import { createRequire } from 'node:module';
import { packageFile } from '../../support/package.js';

const RXJS = /^rxjs(\/(operators|testing|ajax|fetch|webSocket))?$/;

/** Our own copy of `datamarket` or `rxjs`, so that a module works in a folder with nothing installed. */
export function providedFile(specifier: string): string | undefined {
  if (specifier === 'datamarket') return packageFile('dist', 'src', 'index.js');
  return RXJS.test(specifier) ? createRequire(import.meta.url).resolve(specifier) : undefined;
}
