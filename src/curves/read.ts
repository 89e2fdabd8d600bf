import type { Point } from '../market/valuation.js';
import { InputError } from '../support/errors.js';
import { shortPath } from '../process/user-lines.js';
import { advise } from './advice.js';
import { openCurves, type Opened } from './formats/open.js';
import type { CurveOptions } from './options.js';
import { Question } from './question.js';
import { readingOf, type Reading } from './reading.js';
import { tableOf } from './table.js';
import type { Table } from './types.js';

/** Advice is tried before it is given. A large file gets fewer tries, so that its refusal stays quick. */
const ATTEMPTS = { most: 300, least: 3, cells: 1_500_000 };

/** Each type's values, in order of first appearance. It says how the file was read, or how it could be. */
export async function readCurves(
  path: string,
  options: CurveOptions,
  onNote?: (note: string) => void,
): Promise<Map<string, Point[]>> {
  const { curves, source, notes } = readOpened(
    path,
    await openCurves(path, options.encoding, onNote),
    options,
  );
  onNote?.([`Read ${shortPath(path)}: ${source}.`, notes.toString()].filter(Boolean).join('\n'));
  return curves;
}

export function readOpened(path: string, gridOf: Opened, options: CurveOptions): Reading {
  const tables = new Map<string, Table>();
  function read(given: CurveOptions): Reading {
    const key = JSON.stringify([given.sheet, given.nColumn]);
    const table = tables.get(key) ?? tableOf(path, gridOf(given.sheet), given.nColumn);
    tables.set(key, table);
    return readingOf(path, table, given);
  }

  try {
    return read(options);
  } catch (error) {
    if (!(error instanceof Question)) throw error;
    const [table] = tables.values();
    const affordable = ATTEMPTS.cells / (table ? table.rows.length * table.columns.length : 1);
    throw new InputError(
      advise(error, options, read, Math.max(ATTEMPTS.least, Math.min(ATTEMPTS.most, affordable))),
    );
  }
}
