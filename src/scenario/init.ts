import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { packageFile } from '../support/package.js';

/** Writes a starter scenario that runs as it is, and returns the paths written. It replaces nothing. */
export function init(folder = '.'): string[] {
  const files = [
    ['scenario.ts', packageFile('scenarios', 'starter', 'scenario.ts')],
    ['scenario.yaml', packageFile('scenarios', 'starter', 'scenario.yaml')],
    ['scenario.schema.json', packageFile('scenario.schema.json')],
  ].map(([name, template]) => ({ path: join(folder, name), template }));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken)
    throw new InputError(`${taken.path} exists already, so nothing was written. Give init another folder.`);
  for (const { path, template } of files) writeWhole(path, readFileSync(template, 'utf8'));
  return files.map(({ path }) => path);
}
