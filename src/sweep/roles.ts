import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { filesOf } from '../../agents/buyers/arrivals/registry.js';
import type { Sources } from '../protocol/spec.js';
import { isInPackage, isModulePath } from '../scenario/modules/path.js';
import type { Resolved } from '../scenario/resolve.js';

// A scenario lists each of its files once, and a module's in the order of their paths. That list mostly shows
// which file stands where, and then an identity needs no more.

const RELATIVE_PATHS = /['"`](\.\.?\/[^'"`\n]*)['"`]/g;

interface Module {
  readonly entry: string;
  readonly files: Sources['files'];
}

/** Many cells share a module, and its files are searched once. */
const circular = new WeakMap<Module, boolean>();

/** Where in the list the scenario's module, the learner's and each file of buyers is, if the list leaves it open. */
export function rolesOfFiles({ spec, sources, bundles = {} }: Resolved): number[] | undefined {
  const { scenario, learner } = bundles;
  const uses = filesOf(spec.buyers).map((file) => resolve(file));
  const distinct = new Set(uses).size;
  const has = (module: Module | undefined, file?: string) => module?.files.some(({ path }) => path === file);
  const isOpen =
    (distinct > 1 && distinct < uses.length) ||
    uses.some((file) => [scenario, learner].some((module) => has(module, file))) ||
    [scenario, learner].some((module) => module && isImportedBack(module)) ||
    has(scenario, sources.learner);
  if (!isOpen) return undefined;
  const paths = sources.files.map(({ path }) => path);
  return [sources.scenario, sources.learner, ...uses].map((file) => paths.indexOf(file ?? ''));
}

/** Files that import each other make the same list, whichever of them is named. */
function isImportedBack(module: Module): boolean {
  const { entry, files } = module;
  const stemOf = (path: string) => path.replace(/(\/index)?\.[cm]?[jt]sx?$|\/index$/, '');
  const namesEntry = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(RELATIVE_PATHS)].some(
      ([, path]) => stemOf(resolve(dirname(file), path)) === stemOf(entry),
    );
  const isCircular =
    circular.get(module) ??
    files.some(({ path }) => path !== entry && isModulePath(path) && !isInPackage(path) && namesEntry(path));
  circular.set(module, isCircular);
  return isCircular;
}
