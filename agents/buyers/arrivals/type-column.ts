import { declaredDelimiter, delimitedRows, DELIMITERS } from '../../../src/tables/delimited.js';
import { tidy } from '../../../src/tables/grid.js';

/** A header is looked for in this many rows. */
const HEAD_ROWS = 50;
/** A cell may start with "#" too, as "#N/A" and "#17" do, but has no space after it. */
export const COMMENT = /^\s*#+ /;

export interface TypeColumn {
  readonly delimiter: string;
  /** The line on which the header starts. */
  readonly line: number;
  readonly position: number;
  readonly width: number;
}

/**
 * The column "type", if the file is a table, as `replay --csv` writes one. Its header may stand under a title, but
 * not under a name.
 */
export function typeColumnOf(
  lines: Iterable<string>,
  isName: (text: string) => boolean,
): TypeColumn | undefined {
  const head: string[] = [];
  let filled = 0;
  for (const line of lines) {
    if (isName(line) || (line.trim() !== '' && ++filled > HEAD_ROWS)) break;
    head.push(line);
  }
  const declared = declaredDelimiter(head[0] ?? '');
  const found = (declared ? [declared] : DELIMITERS).flatMap((delimiter) => headerIn(head, delimiter) ?? []);
  return found.sort((a, b) => a.line - b.line || b.width - a.width).at(0);
}

function headerIn(head: readonly string[], delimiter: string): TypeColumn | undefined {
  try {
    for (const { line, cells } of delimitedRows('', head, delimiter, (text) => COMMENT.test(text))) {
      const position = cells.findIndex((cell) => tidy(cell).toLowerCase() === 'type');
      if (position >= 0 && cells.length > 1) return { delimiter, line, position, width: cells.length };
    }
  } catch {
    // Under the wrong delimiter, or in the first lines alone, a quotation mark may stay open.
  }
  return undefined;
}
