import type { Point } from '../market/valuation.js';
import { InputError } from '../support/errors.js';
import { writeWhole } from '../support/files.js';
import { csvCell } from '../support/text.js';
import { textGrid } from '../tables/open.js';
import { flagsOf, type CurveOptions } from './options.js';
import { readOpened } from './read.js';

/** What tells the reader to take a clean file as it is, from the least to the most. */
const AS_IT_IS: readonly CurveOptions[] = [
  {},
  { errorRate: false },
  { names: 'keep' },
  { typeColumn: 'type', names: 'keep', errorRate: false },
];

/** Saves curves as `type,n,value`. Gives the flags that reading them back needs, which is mostly none. */
export function saveClean(path: string, curves: ReadonlyMap<string, readonly Point[]>): string {
  const rows = [...curves].flatMap(([name, points]) =>
    points.map(([n, value]) => `${csvCell(name)},${n},${value}\n`),
  );
  const text = `type,n,value\n${rows.join('')}`;
  writeWhole(path, text);
  const grid = textGrid(path, text);
  const readsBack = (options: CurveOptions) => {
    try {
      const { curves: read } = readOpened(path, grid, options);
      return JSON.stringify([...read]) === JSON.stringify([...curves]);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  };
  return flagsOf(AS_IT_IS.find(readsBack) ?? {});
}
