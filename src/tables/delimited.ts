import { InputError } from '../support/errors.js';
import type { Row } from './grid.js';

// CSV libraries either refuse the loose quoting that people type, or build an Error for each ragged row, which
// makes a title above a table cost seconds. The tests compare this with one.

export const DELIMITERS = ['\t', ';', ',', '|'];
/** A quotation mark that is still open after this many characters is a mistake, and must not fill the memory. */
const LONGEST_CELL = 2 ** 20;

/** The delimiter that a first line such as "sep=;" declares, as Excel's does. */
export function declaredDelimiter(text: string): string | undefined {
  return /^"?sep=([\t;,|])"?[\t;,| ]*(\n|$)/i.exec(text)?.[1];
}

/** Rows as they are needed, with their cells as written. A quoted cell may span lines. */
export function* delimitedRows(
  path: string,
  lines: Iterable<string>,
  delimiter: string,
  isComment?: (line: string) => boolean,
): Generator<Row> {
  const nextCell = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)("?))?([^${delimiter}]*)(.?)`, 'y');
  let line = 0;
  let row = { line, cells: [] as string[] };
  /** The earlier lines of a cell whose quotation mark is not yet closed. */
  let open = '';
  for (const content of lines) {
    line++;
    if (!open && isComment?.(content)) continue;
    if (!open && !content.includes('"')) {
      yield { line, cells: content.split(delimiter) };
      continue;
    }
    if (!open) row = { line, cells: [] };
    const text = open ? `"${content}` : content;
    nextCell.lastIndex = 0;
    for (let hasMore = true; hasMore;) {
      const [, quoted, closing, rest, end] = nextCell.exec(text) as RegExpExecArray;
      const inside = open + (closing === undefined ? '' : quoted.replaceAll('""', '"'));
      open = closing === '' ? `${inside}\n` : '';
      // In `"big" model` the marks are part of the text.
      if (!open) row.cells.push(closing && rest.trim() ? `"${inside}"${rest}` : inside + rest);
      hasMore = end !== '';
    }
    if (!open) yield row;
    else if (open.length > LONGEST_CELL) break;
  }
  if (open) throw new InputError(`${path}:${row.line}: a quotation mark is never closed. Close it.`);
}
