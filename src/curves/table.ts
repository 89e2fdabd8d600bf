import { InputError } from '../support/errors.js';
import { bestBy } from '../market/weights.js';
import { grouped, quote, quoteAll } from '../support/text.js';
import { LIMITS } from '../support/limits.js';
import { splitDelimited, type Row } from './delimited.js';
import { isSizeHeader, sameHeader } from './names.js';
import { isNumeric } from './numbers.js';

/** A header, and the rows under it, each padded to its width. */
export interface Sheet {
  readonly path: string;
  readonly header: Row;
  readonly rows: readonly Row[];
}

const DELIMITERS = ['\t', ';', ',', '|'];

/** The delimiter that yields the most numbers, which tells "0,5;0,6" from "0,5,6". */
function delimiterOf(text: string): string {
  const lines = text.slice(0, 100_000).split('\n', 300);
  return bestBy(DELIMITERS, (delimiter) => {
    const rows = lines.map((line) =>
      line.replace(/"[^"]*"/g, (quoted) => (isNumeric(quoted.slice(1, -1).trim()) ? '0' : 'x')),
    );
    const cells = rows.flatMap((row) => (row.includes(delimiter) ? row.split(delimiter) : []));
    return cells.filter((cell) => isNumeric(cell.trim())).length + cells.length / 1e6;
  });
}

const filled = (row: Row) => row.cells.filter(Boolean);

/** Finds the table in a file, below any title. `nColumn` is the user's name for the sizes, if any. */
export function readSheet(path: string, text: string, nColumn?: string): Sheet {
  const all = splitDelimited(path, text, /^"?sep=([\t;,|])"?\n/i.exec(text)?.[1] ?? delimiterOf(text));
  const isComment = ({ cells }: Row) =>
    /^#\s+\S/.test(cells[0]) && !cells.slice(1).some(isNumeric) && !isSizeHeader(cells[0]);
  const rows = all.filter((row) => !isComment(row));
  const head = rows.slice(0, 50);
  const isSize = (cell: string) => (nColumn ? sameHeader(cell, nColumn) : isSizeHeader(cell));
  const firstData = head.findIndex((row) => filled(row).length > 1 && row.cells.some(isNumeric));
  const above = firstData < 0 ? head : head.slice(0, firstData + 1);
  let at = above.findLastIndex(
    (row, k) => filled(row).length > 1 && row.cells.some(isSize) && (k !== firstData || k === 0),
  );
  if (at < 0) at = head.findIndex((row) => filled(row).length > 1 && row.cells.some(isSize));
  if (at < 0 && firstData >= 0 && hasSizesAcross(head[firstData]))
    return transposed(path, rows.slice(firstData));
  if (at < 0) at = firstData > 0 && filled(head[firstData - 1]).length > 1 ? firstData - 1 : firstData;
  if (at < 0) {
    throw new InputError(
      `${path} holds no table of curves. It needs a header such as "type,n,value" and rows under it.`,
    );
  }
  return sheetOf(path, rows[at], rows.slice(at + 1));
}

function sheetOf(path: string, header: Row, below: readonly Row[]): Sheet {
  const width = header.cells.length;
  if (width > LIMITS.columns || width * below.length > LIMITS.cells) {
    throw new InputError(
      `${path}:${header.line}: the table has ${grouped(width)} columns and ${grouped(below.length)} rows; the limits are ` +
        `${grouped(LIMITS.columns)} columns and ${grouped(LIMITS.cells)} cells. Keep only the curves that you need.`,
    );
  }
  const names = filled(header);
  const lastAt = new Map(names.map((name, k) => [name, k]));
  const repeated = names.find((name, k) => lastAt.get(name) !== k);
  if (repeated !== undefined) {
    throw new InputError(
      `${path}:${header.line}: the header has ${quote(repeated)} more than once, so this is no table of curves. ` +
        'Reshape it to one header row, such as "type,n,value".',
    );
  }
  // A joined file repeats its header, and a note under the table is a lone piece of text.
  const isNote = (row: Row) => filled(row).length === 1 && !isNumeric(filled(row)[0]);
  const rows = below.filter((row) => !isNote(row) && filled(row).join() !== names.join());
  const wide = rows.find(({ cells }) => cells.slice(width).some(Boolean));
  if (wide) {
    throw new InputError(
      `${path}:${wide.line}: ${wide.cells.length} cells under a header of ${width} (${quoteAll(header.cells)}). ` +
        'Put quotes around any cell that holds the separator.',
    );
  }
  return {
    path,
    header,
    rows: rows.map(({ line, cells }) => ({ line, cells: header.cells.map((_, c) => cells[c] ?? '') })),
  };
}

/** "model, 100, 1000, 10000": one row per type, with the sizes in the header. */
function hasSizesAcross({ cells: [corner, ...rest] }: Row): boolean {
  const sizes = rest.filter(Boolean);
  const isWhole = (cell: string) => isNumeric(cell) && !/^0?[.,]/.test(cell);
  return (
    !isNumeric(corner) && sizes.length > 1 && sizes.every(isWhole) && new Set(sizes).size === sizes.length
  );
}

function transposed(path: string, [header, ...below]: readonly Row[]): Sheet {
  const rows = sheetOf(path, header, below).rows.flatMap(({ line, cells: [type, ...values] }) =>
    values.map((value, c) => ({ line, cells: [type, header.cells[c + 1], value] })),
  );
  return { path, header: { line: header.line, cells: ['type', 'n', 'value'] }, rows };
}
