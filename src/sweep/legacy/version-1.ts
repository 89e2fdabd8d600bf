import { readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { filesOf } from '../../../agents/buyers/arrivals/registry.js';
import { PLUG_IN } from '../../protocol/spec.js';
import { isModulePath } from '../../scenario/modules/path.js';
import { hashOf, isFile } from '../../support/files.js';
import type { Cell, Design } from '../design.js';
import { identityOf, type Fingerprint } from '../identity.js';

// A version 1 folder is known by the files that a search of each module's text for relative imports found, in
// the order found. That search lives on here only to recognise such folders, so it must not be improved.

const IMPORTS = /\b(?:from|import|require)\s*\(?\s*(['"`])(\.\.?(?:\/[^'"`\n]*)?|\/[^'"`\n]+)\1/g;
const EXTENSIONS = ['', '.js', '.mjs', '.cjs', '.ts', '.tsx', '.mts', '.cts', '.json'];

export interface Version1 {
  readonly identity: string;
  /** Files that the sweep imports, and that such a folder has no record of. */
  readonly unrecorded: readonly string[];
}

export function asVersion1(design: Design, logs: boolean): Version1 {
  const unrecorded = new Set<string>();
  function fingerprint({ scenario: { spec, sources }, setting }: Cell): Fingerprint {
    const entries = [sources.scenario, sources.learner].filter((entry) => entry !== undefined);
    const recorded = new Set([...entries.flatMap(filesFoundFrom), ...filesOf(spec.buyers)]);
    const known = new Map(sources.files.map(({ path, sha256 }) => [path, sha256]));
    for (const path of known.keys()) if (!recorded.has(path)) unrecorded.add(path);
    // Version 1 ignored what was set on a plug-in, so such a folder's results are wrong, and it must not match.
    const isSet = Object.keys(setting).some((path) => path.startsWith('learner.'));
    const { kind, name } = spec.learner;
    const learner = kind === PLUG_IN && !isSet ? { kind, name } : spec.learner;
    return [{ ...spec, learner }, [...recorded].map((path) => known.get(path) ?? hashOf(readFileSync(path)))];
  }
  return { identity: identityOf(design, logs, fingerprint), unrecorded: [...unrecorded] };
}

function filesFoundFrom(entry: string): string[] {
  const files = new Set([entry]);
  for (const file of files) {
    if (!isModulePath(file) || !isFile(file)) continue;
    for (const [, , specifier] of readFileSync(file, 'utf8').matchAll(IMPORTS)) {
      const found = specifier.includes('/node_modules/')
        ? undefined
        : fileFor(resolve(dirname(file), specifier));
      if (found) files.add(realpathSync(found));
    }
  }
  return [...files];
}

function fileFor(path: string): string | undefined {
  const withExtensions = (stem: string) => EXTENSIONS.map((extension) => stem + extension);
  return [
    ...withExtensions(path),
    ...withExtensions(`${path}/index`),
    path.replace(/\.([cm]?)js$/, '.$1ts'),
  ].find(isFile);
}
