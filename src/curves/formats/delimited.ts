import { InputError } from '../../support/errors.js';
import { tidy, type Row } from './grid.js';

// CSV libraries either refuse the loose quoting that people type, or build an Error for each ragged row, which
// makes a title above a table cost seconds. The tests compare this with one.

const QUOTE = '"';

/** The rows of a text whose lines end in "\n", without those that are blank. */
export function splitDelimited(path: string, text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  let line = 1;
  for (let start = 0; start < text.length; line++) {
    let end = endOfLine(text, start);
    const content = text.slice(start, end);
    const first = line;
    let cells: string[];
    if (content.includes(QUOTE)) {
      const record = quotedRecord(text, start, delimiter);
      if (!record) throw new InputError(`${path}:${line}: a quotation mark is never closed. Close it.`);
      ({ cells, end } = record);
      for (let at = endOfLine(text, start); at < end; at = endOfLine(text, at + 1)) line++;
    } else cells = content.split(delimiter);
    for (let k = 0; k < cells.length; k++) cells[k] = tidy(cells[k]);
    if (cells.some(Boolean)) rows.push({ line: first, cells });
    start = end + 1;
  }
  return rows;
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf('\n', from);
  return end < 0 ? text.length : end;
}

/** A row with quotation marks, which may span lines. Undefined if one is never closed. */
function quotedRecord(
  text: string,
  start: number,
  delimiter: string,
): { cells: string[]; end: number } | undefined {
  const isEnd = (at: number) => at >= text.length || text[at] === delimiter || text[at] === '\n';
  const skipSpaces = (from: number) => {
    let at = from;
    while (text[at] === ' ') at++;
    return at;
  };
  const cells: string[] = [];
  for (let at = start; ; at++) {
    const opening = skipSpaces(at);
    let cell = '';
    if (text[opening] === QUOTE) {
      let closing = text.indexOf(QUOTE, opening + 1);
      while (closing >= 0 && text[closing + 1] === QUOTE) closing = text.indexOf(QUOTE, closing + 2);
      if (closing < 0) return undefined;
      cell = text.slice(opening + 1, closing).replaceAll(QUOTE + QUOTE, QUOTE);
      at = closing + 1;
      // In `"big" model` the marks are part of the text.
      if (!isEnd(skipSpaces(at))) cell = QUOTE + cell + QUOTE;
    }
    const rest = at;
    while (!isEnd(at)) at++;
    cells.push(cell + text.slice(rest, at));
    if (text[at] !== delimiter) return { cells, end: at };
  }
}
