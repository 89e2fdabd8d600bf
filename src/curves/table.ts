import { parse } from 'csv-parse/sync';
import { InputError, messageOf } from '../support/errors.js';
import { bestBy } from '../market/weights.js';
import { quote, quoteAll } from '../support/text.js';
import { isSizeHeader, sameHeader } from './names.js';
import { isNumeric } from './numbers.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** A header, and the rows under it, each padded to its width. */
export interface Sheet {
  readonly path: string;
  readonly header: Row;
  readonly rows: readonly Row[];
}

const DELIMITERS = ['\t', ';', ',', '|'];

/** Pasted text brings non-breaking and zero-width spaces, which would make one type into two. */
function tidy(cell: string): string {
  return cell
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

function split(text: string, delimiter: string): Row[] {
  const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
  // Spaces beside a quoted cell would make its quotes part of the text.
  const padding = new RegExp(`(?<=^|[${delimiter}]) +(?=")|(?<=") +(?=$|[${delimiter}])`, 'gm');
  let next = 1;
  return parse(text.replace(padding, ''), options).map((record) => {
    const line = next++;
    // The parser can count lines itself, at three times the cost.
    for (const cell of record) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { line, cells: record.map(tidy) };
  });
}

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
  let all: Row[];
  try {
    all = split(text, /^"?sep=([\t;,|])"?\n/i.exec(text)?.[1] ?? delimiterOf(text));
  } catch (error) {
    throw new InputError(`${path}: ${messageOf(error)}. Close the quotation mark.`);
  }
  const isComment = ({ cells }: Row) =>
    /^#\s+\S/.test(cells[0]) && !cells.slice(1).some(isNumeric) && !isSizeHeader(cells[0]);
  const rows = all.filter((row) => filled(row).length > 0 && !isComment(row));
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
  const names = filled(header);
  const repeated = names.find((name, k) => names.indexOf(name) < k);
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
