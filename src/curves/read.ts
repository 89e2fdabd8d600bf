import type { Point } from '../market/valuation.js';
import { shortPath } from '../process/user-lines.js';
import { InputError } from '../support/errors.js';
import { plural, quoteAll } from '../support/text.js';
import type { Grid, Sheet } from '../tables/grid.js';
import type { JsonNames } from '../tables/json.js';
import { isSheetError, UNCALCULATED } from '../tables/numbers.js';
import { openTable } from '../tables/open.js';
import { advise } from './advice.js';
import type { CurveOptions } from './options.js';
import { Question } from './question.js';
import { readingOf, type Reading } from './reading.js';
import { gridOf } from './sheets.js';
import { tableOf } from './table.js';
import type { Table } from './types.js';
import { isScoreHeader, isSizeHeader } from './words.js';

/** Advice is tried before it is given. A large file gets fewer tries, so that its refusal stays quick. */
const ATTEMPTS = { most: 300, least: 3, cells: 1_500_000 };

const JSON_NAMES: JsonNames = {
  isKey: isSizeHeader,
  key: 'n',
  isValue: isScoreHeader,
  // What scikit-learn's `learning_curve` returns.
  tuple: ['train_sizes', 'train_scores', 'test_scores', 'fit_times', 'score_times'],
  byShape: { 'number,number': ['n', 'value'], 'string,number,number': ['type', 'n', 'value'] },
};

/** Each type's values, in order of first appearance. It says how the file was read, or how it could be. */
export async function readCurves(
  path: string,
  options: CurveOptions,
  onNote?: (note: string) => void,
): Promise<Map<string, Point[]>> {
  const file = await openTable(path, JSON_NAMES, options.encoding, onNote);
  for (const note of failedFormulas(file)) onNote?.(`${shortPath(path)} has ${note}`);
  const { curves, source, notes } = readOpened(path, file, options);
  onNote?.([`Read ${shortPath(path)}: ${source}.`, notes.toString()].filter(Boolean).join('\n'));
  return curves;
}

/** They are said first, since they may be why a file is refused. */
function* failedFormulas(file: Grid | Sheet[]): Generator<string> {
  const cells = [file]
    .flat()
    .flatMap(({ rows }) =>
      rows.filter((row) => row.cells.some(isSheetError)).flatMap((row) => row.cells.filter(isSheetError)),
    );
  const errors = cells.filter((cell) => cell !== UNCALCULATED);
  const bare = cells.length - errors.length;
  if (errors.length > 0)
    yield `${plural(errors.length, 'spreadsheet error')} (${quoteAll([...new Set(errors)])}). Such cells are left aside.`;
  if (bare > 0)
    yield `${plural(bare, 'formula')} with no saved value. To use such cells, open it in a spreadsheet and save it.`;
}

export function readOpened(path: string, file: Grid | Sheet[], options: CurveOptions): Reading {
  const tables = new Map<string, Table>();
  function read(given: CurveOptions): Reading {
    const key = JSON.stringify([given.sheet, given.nColumn]);
    const table = tables.get(key) ?? tableOf(path, gridOf(path, file, given.sheet), given.nColumn);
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
