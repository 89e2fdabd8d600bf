import { bestBy } from '../market/weights.js';
import { LIMITS } from '../support/limits.js';
import { grouped, plural, quote } from '../support/text.js';
import { meltAcross } from './across.js';
import { filled, type Grid, type Row } from '../tables/grid.js';
import { findHeader, namesOf } from './header.js';
import { isMissing, roughValue } from '../tables/numbers.js';
import { Question } from './question.js';
import { refuseWideRows, sectionsOf, sideBySide, type Section } from './sections.js';
import type { Column, Table } from './types.js';
import { isSizeHeader } from './words.js';

/** Finds the table in a file. `nColumn` is the user's name for the sizes, if any. */
export function tableOf(path: string, grid: Grid, nColumn?: string): Table {
  const header = findHeader(grid.rows, nColumn);
  if (!header) throw new Question(`${path} holds no table of curves.`);
  const place = grid.place(grid.rows[header.top].line);
  const { sections: found, notes } = sectionsOf(grid.rows, header);
  for (const section of found) checkSize(place, section);
  const sections = header.sizesAt === undefined ? found.flatMap(sideBySide) : found;
  const aside = [...(grid.aside ?? [])];
  const { top, sizesAt } = header;
  const tables = sections.map((section) =>
    sizesAt === undefined ? upright(section, grid) : meltAcross(section, sizesAt - top, grid, aside),
  );
  const titles = sections.map(({ title }) => title);
  const hasTitles = new Set(titles.map((title) => title?.cells[0])).size > 1;
  const unused = [...notes, ...(hasTitles ? [] : titles.filter((title) => title !== undefined))];
  const lead = unused.length > 1 ? `${plural(unused.length, 'line')} of text, from` : 'the text';
  if (unused[0]) aside.push(`${lead} ${quote(filled(bestBy(unused, ({ line }) => -line)).join(' '))}`);
  const names = hasTitles ? titles.map((title, k) => title?.cells[0] ?? `table ${k + 1}`) : undefined;
  const joined = tables.length === 1 ? tables[0] : stacked(place, tables, names);
  return {
    ...joined,
    place,
    placeOf: grid.place,
    hasHeader: header.end > header.top,
    isAcross: header.sizesAt !== undefined,
    isTyped: grid.isTyped ?? false,
    aside,
  };
}

type Body = Pick<Table, 'columns' | 'rows'>;

function checkSize(place: string, { header, rows }: Pick<Section, 'header' | 'rows'>, least = 0): void {
  const width = [...header, ...rows.slice(0, 1)].reduce(
    (most, { cells }) => Math.max(most, cells.length),
    least,
  );
  if (width <= LIMITS.columns && width * rows.length <= LIMITS.cells) return;
  throw new Question(
    `${place}: the table has ${grouped(width)} columns and ${grouped(rows.length)} rows; the limits are ` +
      `${grouped(LIMITS.columns)} columns and ${grouped(LIMITS.cells)} cells. Keep only the curves that you need.`,
  );
}

/** A table whose sizes run down a column. */
function upright({ header, rows: given }: Section, grid: Grid): Body {
  const named = header.length > 0 ? namesOf(header) : given[0].cells.map(() => []);
  const rows = given.map((row) => (row.cells.length > named.length ? withListsJoined(row) : row));
  const names = hasRowNames(named, rows) ? [[], ...named] : named;
  refuseWideRows(
    grid,
    rows,
    names.map((parts) => parts.join(' ')),
  );
  const columns = names.map((parts, c): Column =>
    parts.length > 0 ? { name: parts.join(' '), parts } : { name: `column ${c + 1}`, parts: [] },
  );
  const kept = withoutCopies(columns, rows, grid.place(header[0]?.line ?? 1));
  const isWhole = (row: Row) => row.cells.length === kept.length && kept.length === columns.length;
  return {
    columns: kept.map((c) => columns[c]),
    rows: rows.map((row) =>
      isWhole(row) ? row : { line: row.line, cells: kept.map((c) => row.cells[c] ?? '') },
    ),
  };
}

/** A list such as [0.4, 0.6] that was written without quotes, and so was cut at its commas. */
function withListsJoined({ line, cells }: Row): Row {
  const joined: string[] = [];
  let isOpen = false;
  for (const cell of cells) {
    if (isOpen) joined[joined.length - 1] += `, ${cell}`;
    else joined.push(cell);
    isOpen = (isOpen || cell.startsWith('[')) && !cell.endsWith(']');
  }
  return { line, cells: joined };
}

/** R and pandas print a name or a number before each row, and nothing above it. */
function hasRowNames(names: readonly string[][], rows: readonly Row[]): boolean {
  const areWider = rows.every(({ cells }) => cells.length === names.length + 1);
  if (!areWider || !rows.some(({ cells }) => cells.at(-1))) return false;
  const start = roughValue(rows[0].cells[0]);
  if ((start === 0 || start === 1) && rows.every(({ cells }, k) => roughValue(cells[0]) === start + k))
    return true;
  // Otherwise the sizes must show it, since a decimal comma without quotes adds a cell too.
  const size = names.findIndex((parts) => isSizeHeader(parts.join(' ')));
  const areSizes = (c: number) => rows.every(({ cells }) => roughValue(cells[c]) >= 1);
  return size < 0
    ? areSizes(0) &&
        rows.every(({ cells }) => cells.slice(1).every((cell) => cell.includes('.') || isMissing(cell)))
    : areSizes(size + 1) && (!areSizes(size) || rows.every(({ cells }) => cells.at(-1)?.includes('.')));
}

/** The columns to keep. A name must be there once, unless its column is a copy. */
function withoutCopies(columns: readonly Column[], rows: readonly Row[], place: string): number[] {
  const firstAt = new Map<string, number>();
  return [...columns.keys()].filter((c) => {
    const { name } = columns[c];
    const first = firstAt.get(name);
    if (first === undefined) return firstAt.set(name, c);
    if (rows.every(({ cells }) => cells[c] === cells[first])) return false;
    throw new Question(
      `${place}: the header has ${quote(name)} more than once, so this is no table of curves. Give each column its own name.`,
    );
  });
}

/** Tables that stand under each other, as one. Their titles, if they differ, make a column. */
function stacked(place: string, tables: readonly Body[], titles: readonly string[] | undefined): Body {
  const columns = new Map<string, Column>();
  for (const table of tables)
    for (const column of table.columns) if (!columns.has(column.name)) columns.set(column.name, column);
  checkSize(place, { header: [], rows: tables.flatMap(({ rows }) => rows) }, columns.size);
  const names = [...columns.keys()];
  const rows = tables.flatMap((table, k) => {
    const positions = new Map(table.columns.map(({ name }, c) => [name, c]));
    return table.rows.map(({ line, cells }) => ({
      line,
      cells: [...names.map((name) => cells[positions.get(name) ?? -1] ?? ''), ...(titles ? [titles[k]] : [])],
    }));
  });
  const name = columns.has('title') ? 'table title' : 'title';
  return {
    columns: [...columns.values(), ...(titles ? [{ name, parts: [name], isTitle: true }] : [])],
    rows,
  };
}
