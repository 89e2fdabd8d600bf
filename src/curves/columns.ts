import { InputError } from '../support/errors.js';
import { flagFor, quote, quoteAll, suggest } from '../support/text.js';
import type { CurveOptions } from './options.js';
import * as names from './names.js';
import { isMissing, isNumeric } from './numbers.js';
import type { Row } from './delimited.js';
import type { Sheet } from './table.js';

/** An option under both its names. */
export function option(key: keyof CurveOptions, example = ''): string {
  return `${flagFor(key)}${example && ` ${example}`} (scenario key ${key})`;
}

/** Column positions. Without `type`, each of `values` is a type of its own. */
export interface Layout {
  readonly rows: readonly Row[];
  readonly n: number;
  readonly type: number | undefined;
  readonly values: readonly number[];
}

const listOf = <T>(given: T | readonly T[] | undefined) =>
  given === undefined ? [] : ([given].flat() as T[]);

/** Works out what each column holds. Where more than one reading is possible it asks, and never picks. */
export function layoutOf(sheet: Sheet, options: CurveOptions): Layout {
  const headers = sheet.header.cells;
  const refuse = (...problems: string[]): never => {
    throw new InputError(`${sheet.path}:${sheet.header.line}: ${problems.join(' Also, ')}`);
  };
  const show = (columns: readonly number[]) => quoteAll(columns.map((c) => headers[c]));
  const find = (name: string, key: keyof CurveOptions): number => {
    const at = headers.includes(name)
      ? headers.indexOf(name)
      : headers.findIndex((h) => names.sameHeader(h, name));
    return at >= 0
      ? at
      : refuse(`${option(key)} names ${quote(name)}, which is no column. ${suggest(name, headers)}`);
  };

  let { rows } = sheet;
  const settled = new Set(listOf(options.average).map((name) => find(name, 'average')));
  for (const [name, given] of Object.entries(options.where ?? {})) {
    const column = find(name, 'where');
    const wanted = listOf(given).map(String);
    const matches = (cell: string, value: string) =>
      cell === value || (cell !== '' && Number(cell) === Number(value));
    const absent = wanted.find((value) => !rows.some(({ cells }) => matches(cells[column], value)));
    if (absent !== undefined) {
      refuse(
        `${option('where')}: no row has ${quote(absent)} as ${quote(name)}. ${suggest(absent, distinct(rows, column))}`,
      );
    }
    rows = rows.filter(({ cells }) => wanted.some((value) => matches(cells[column], value)));
    if (wanted.length === 1 && !names.isTypeHeader(headers[column])) settled.add(column);
  }
  if (rows.length === 0) refuse('there are no rows under the header. Add the measurements.');

  const used = [...headers.keys()].filter((c) => rows.some(({ cells }) => !isMissing(cells[c])));
  const isNumbers = (c: number) => rows.some(({ cells }) => isNumeric(cells[c]));
  const only = (columns: number[], what: string, key: keyof CurveOptions): number | undefined =>
    columns.length > 1
      ? refuse(`${show(columns)} could each be ${what}. Choose one with ${option(key)}.`)
      : columns[0];

  const n = options.nColumn
    ? find(options.nColumn, 'nColumn')
    : (only(
        used.filter((c) => names.isSizeHeader(headers[c])),
        'the sample size',
        'nColumn',
      ) ??
      refuse(
        `none of ${show(used)} is a usual name for the sample size. Name it with ${option('nColumn')}, or add a header.`,
      ));
  const chosen = listOf(options.valueColumn).map((name) => find(name, 'valueColumn'));
  const free = used.filter(
    (c) => c !== n && !chosen.includes(c) && !settled.has(c) && !names.isBookkeeping(headers[c]),
  );
  const blank = headers.find((header, c) => names.isTypeHeader(header) && !used.includes(c));
  if (blank && !options.typeColumn && !free.some((c) => names.isTypeHeader(headers[c]))) {
    refuse(`the column ${quote(blank)} is empty. Fill in each row's type, or remove the column.`);
  }
  const labels = free.filter(
    (c) => !isNumbers(c) && distinct(rows, c).length > 1 && distinct(rows, c).length < rows.length,
  );
  const type = options.typeColumn
    ? find(options.typeColumn, 'typeColumn')
    : (only(
        free.filter((c) => names.isTypeHeader(headers[c])),
        'the type',
        'typeColumn',
      ) ??
      // In a wide file, a lone text column says which rows belong together, not whose they are.
      (free.filter(isNumbers).length + chosen.length > 1
        ? undefined
        : only(labels, 'the type', 'typeColumn')));

  const numbers = free.filter((c) => c !== type && isNumbers(c));
  const scores = numbers.filter((c) => names.isScoreHeader(headers[c]) || names.isGenericHeader(headers[c]));
  const values = chosen.length > 0 ? chosen : type !== undefined && scores.length > 0 ? scores : numbers;
  if (values.length === 0) refuse(`no column holds scores. Name one with ${option('valueColumn')}.`);

  const problems = [];
  if (values.length > 1 && type !== undefined) {
    problems.push(`${show(values)} could each be the score. Choose one with ${option('valueColumn')}.`);
  } else if (
    values.length > 1 &&
    chosen.length === 0 &&
    values.some((c) => names.isGenericHeader(headers[c]))
  ) {
    problems.push(
      `${show(values)} look like scores of one model, not like types. Choose one with ${option('valueColumn')}, ` +
        'or list several there to make each a type.',
    );
  }
  const others = free.filter((c) => c !== type && !values.includes(c) && !scores.includes(c));
  const mixed = others.length > 0 ? separator(rows, type === undefined ? [n] : [n, type], others) : undefined;
  if (mixed !== undefined) {
    const kinds = distinct(rows, mixed);
    problems.push(
      `rows for one type and size differ in ${quote(headers[mixed])} (${quoteAll(kinds, 6)}). Keep one kind with ` +
        `${option('where', `${headers[mixed]}=${kinds[0]}`)}, or average them with ${option('average', headers[mixed])}.`,
    );
  }
  return problems.length > 0 ? refuse(...problems) : { rows, n, type, values };
}

function distinct(rows: readonly Row[], column: number): string[] {
  return [...new Set(rows.map(({ cells }) => cells[column]))].filter(Boolean);
}

/**
 * A column that sorts repeated rows into a few recurring kinds, such as a metric or a data set. Averaging
 * over it would be a guess. One that is new in every row, such as a time stamp, is just a by-product.
 */
function separator(
  rows: readonly Row[],
  keys: readonly number[],
  columns: readonly number[],
): number | undefined {
  const groups = new Map<string, Row[]>();
  for (const row of rows) {
    const key = keys.map((c) => row.cells[c]).join('\n');
    (groups.get(key) ?? groups.set(key, []).get(key))?.push(row);
  }
  const repeats = [...groups.values()].filter((group) => group.length > 1);
  return columns.find(
    (c) =>
      repeats.some((group) => distinct(group, c).length > 1) &&
      distinct(rows, c).length <= Math.max(2, rows.length / 2),
  );
}
