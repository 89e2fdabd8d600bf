import { quote, suggest } from '../support/text.js';
import { Columns, findColumn, kindsIn, positionOf, rejoined } from './columns.js';
import type { Row } from '../tables/grid.js';
import { holdsNumber, roughValue } from '../tables/numbers.js';
import { listOf } from './options.js';
import { Question } from './question.js';
import type { Attempt, Table } from './types.js';
import { isRepeatHeader, isStatisticName, labelOf, withoutRepeat } from './words.js';

/** A column of statistics has only a few, so no longer one is searched for them. */
const MOST_LABELS = 10_000;

/** The rows that `where` keeps. */
export function rowsWhere(attempt: Attempt): Columns {
  const { table, options, notes } = attempt;
  let rows = filledDown(attempt);
  for (const [name, given] of Object.entries(options.where ?? {})) {
    const without = {
      where: Object.fromEntries(Object.entries(options.where ?? {}).filter(([other]) => other !== name)),
    };
    const column = findColumn(table, name, without);
    const wanted = listOf(given).map(String);
    const matches = (cell: string, value: string) =>
      cell === value || (cell !== '' && Number(cell) === Number(value));
    const absent = wanted.find((value) => !rows.some(({ cells }) => matches(cells[column], value)));
    if (absent !== undefined) {
      const cure = suggest(absent, [...kindsIn(rows, column)]);
      throw new Question(`${table.place}: no row has ${quote(absent)} as ${quote(name)}. ${cure}`, [without]);
    }
    const kept = rows.filter(({ cells }) => wanted.some((value) => matches(cells[column], value)));
    const noun = table.isAcross ? 'score' : 'row';
    notes.leaveCount(rows.length - kept.length, noun, `with another ${quote(name)}`);
    rows = kept;
  }
  return new Columns(attempt, rows);
}

/** Merged cells, and pandas as it prints, give a name only in the first row of its block. */
function filledDown({ table: { rows, columns }, notes }: Attempt): readonly Row[] {
  const named = rows.filter(({ cells }) => cells[0] !== '');
  const isBlock = (row: Row, at: number) =>
    row.cells[0] === '' || (rows[at + 1]?.cells[0] === '' && !holdsNumber(row.cells[0]));
  if (named.length < 2 || named[0] !== rows[0] || !rows.every(isBlock)) return rows;
  if (kindsIn(named, 0).size < named.length) return rows;
  notes.remarks.push(`Each name under ${quote(columns[0].name)} was taken to hold for the rows below it.`);
  let name = '';
  return rows.map(({ line, cells }) => {
    name = cells[0] || name;
    return { line, cells: cells.with(0, name) };
  });
}

/** Whether a column's cells number repeats, as 1, "run_1" and "fold a" do. Under a header such as "run", more do. */
export function numbersRepeats(header: string, cells: readonly string[]): boolean {
  if (isRepeatHeader(header) && cells.every((cell) => /\d/.test(cell) || cell.length === 1)) return true;
  return cells.length > 1 && cells.every((cell) => withoutRepeat(cell) === '');
}

/**
 * Drops the rows that only sum up others: "mean" and "std" among folds or sizes, or "std" beside "mean".
 * The user has spoken about the `settled` columns.
 */
export function withoutSummaryRows(all: Columns, n: number, settled: readonly number[]): Columns {
  let { rows } = all;
  for (const column of all.used.filter((c) => !settled.includes(c))) {
    const withText = rows.filter(({ cells }) => /\p{L}{2}/u.test(cells[column]));
    const texts = [...kindsIn(withText, column)];
    const statistics = texts.length > MOST_LABELS ? [] : texts.filter(isStatisticName);
    if (statistics.length === 0) continue;
    const others = all.distinct(column).filter((cell) => !statistics.includes(cell));
    const middle = ['mean', 'median']
      .flatMap((kind) => statistics.filter((name) => labelOf(name).statistic === kind))
      .at(0);
    // "low", "average" and "high" may well be buyers. A spread, a minimum or a maximum shows that they are not.
    const isPlain = statistics.some((name) => labelOf(name).statistic === 'spread' || /min|max/i.test(name));
    let dropped: string[] = [];
    if (others.length === 0 && middle && isPlain) dropped = statistics.filter((name) => name !== middle);
    else if (others.length > 0 && (column === n || numbersRepeats(all.name(column), others)))
      dropped = statistics;
    all.notes.leaveAside('summary row', dropped);
    if (dropped.length > 0) rows = rows.filter(({ cells }) => !dropped.includes(cells[column]));
  }
  return rows === all.rows ? all : new Columns(all, rows);
}

/** A name such as "oak_100" in the row for n = 100 is the name "oak". With the size in it, no two rows would agree. */
export function withoutSizesInNames(all: Columns, n: number): Columns {
  const without = (cells: readonly string[], column: number) => {
    const pieces = cells[column].split(/(\d+)/);
    const at = pieces.findLastIndex((piece, k) => k % 2 === 1 && Number(piece) === roughValue(cells[n]));
    if (at < 0) return undefined;
    const before = pieces.slice(0, at).join('');
    const after = pieces.slice(at + 1).join('');
    return (before.replace(/([\s_./-]+n)?[\s_./=-]*$/i, '') + after).replace(/^[\s_./-]+/, '');
  };
  const columns = all.used.filter(
    (c) => c !== n && all.rows.every(({ cells }) => without(cells, c) && !holdsNumber(cells[c])),
  );
  if (columns.length === 0 || all.distinct(n).length < 2) return all;
  all.notes.remarks.push(`The sizes were taken out of the names under ${all.quoted(columns)}.`);
  const rows = all.rows.map(({ line, cells }) => ({
    line,
    cells: cells.map((cell, c) => (columns.includes(c) ? (without(cells, c) as string) : cell)),
  }));
  return new Columns(all, rows);
}

/** For a type that several columns name together, as in "model,dataset": the table with a column that joins them. */
export function withJoinedType(table: Table, typeColumn: string | undefined): Table {
  if (typeColumn === undefined || positionOf(table, typeColumn) >= 0) return table;
  const given = typeColumn.split(',').map((name) => name.trim());
  const parts = rejoined(given, (name) => positionOf(table, name) >= 0);
  const joins = parts.map((name) => findColumn(table, name, { typeColumn: undefined }));
  const nameIn = (cells: readonly string[]) => joins.flatMap((c) => cells[c] || []).join(' ');
  return {
    ...table,
    columns: [...table.columns, { name: typeColumn, parts: [typeColumn], joins }],
    rows: table.rows.map(({ line, cells }) => ({ line, cells: [...cells, nameIn(cells)] })),
  };
}
