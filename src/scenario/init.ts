import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { packageFile } from '../support/package.js';

/** Each file's name, and the bundled file that it is a copy of. */
const STARTERS = {
  scenario: {
    'scenario.ts': 'scenarios/starter/scenario.ts',
    'scenario.yaml': 'scenarios/starter/scenario.yaml',
    'scenario.schema.json': 'scenario.schema.json',
  },
  quotes: {
    'curves.csv': 'scenarios/data/digits.csv',
    'simulated-quotes.csv': 'scenarios/data/simulated-quotes.csv',
  },
  python: { 'mine.py': 'scenarios/starter/mine.py' },
};

export interface InitOptions {
  /** In place of a scenario: a file of curves and a simulated history of quotes, to try `advise` on. */
  readonly quotes?: boolean;
  /** In place of a scenario: a learner in Python. */
  readonly python?: boolean;
}

/** Writes a starter that runs as it is, and returns the paths written. It replaces nothing. */
export function init(folder = '.', { quotes, python }: InitOptions = {}): string[] {
  if (quotes && python)
    throw new InputError('--quotes and --python are two starters. Run init once for each.');
  const starter = quotes ? STARTERS.quotes : python ? STARTERS.python : STARTERS.scenario;
  const files = Object.entries(starter).map(([name, template]) => ({
    path: join(folder, name),
    template: packageFile(template),
  }));
  const taken = files.find(({ path }) => existsSync(path));
  if (taken)
    throw new InputError(`${taken.path} exists already, so nothing was written. Give init another folder.`);
  for (const { path, template } of files) writeWhole(path, readFileSync(template, 'utf8'));
  return files.map(({ path }) => path);
}
