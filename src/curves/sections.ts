import { LIMITS } from '../support/limits.js';
import { quoteAll } from '../support/text.js';
import { filled, type Grid, type Row } from '../tables/grid.js';
import type { Header } from './header.js';
import { holdsNumber, roughValue } from '../tables/numbers.js';
import { Question } from './question.js';
import { isSizeHeader } from './words.js';

/** One of the tables that stand under each other in a file. */
export interface Section {
  /** Its text is the one cell. */
  readonly title: Row | undefined;
  readonly header: readonly Row[];
  readonly rows: Row[];
}

function isComment({ cells }: Row): boolean {
  return /^#\s+\S/.test(cells[0]) && !cells.slice(1).some(holdsNumber) && !isSizeHeader(cells[0]);
}

/** A title or a note: a comment, or a lone piece of text. */
function isText(row: Row): boolean {
  if (row.isTitle) return true;
  const first = row.cells.findIndex(Boolean);
  return (first === row.cells.findLastIndex(Boolean) && !holdsNumber(row.cells[first])) || isComment(row);
}

function asTitle(row: Row): Row {
  const text = filled(row).join(' ');
  return { ...row, cells: [text.replace(/^#+\s+|:$/g, '')] };
}

/** Cuts the rows wherever a title or a header comes between them. `notes` are the lines of text that title nothing. */
export function sectionsOf(
  rows: readonly Row[],
  { top, end, sizesAt }: Header,
): { sections: Section[]; notes: Row[] } {
  let header = rows.slice(top, end);
  const sections: Section[] = [];
  const notes: Row[] = [];
  let texts = rows.slice(0, top);
  let isNew = true;

  // A later header has the first one's word for the sizes, or its corner, in the same place.
  const withSizes = header.findIndex(({ cells }) => cells.some(isSizeHeader));
  const keyRow = sizesAt === undefined ? Math.max(0, withSizes) : sizesAt - top;
  const keyCells = header[keyRow]?.cells ?? [];
  const key = sizesAt === undefined ? Math.max(0, keyCells.findIndex(isSizeHeader)) : 0;
  const startsHeader = (at: number) => {
    const cells = rows[at + keyRow]?.cells;
    if (!cells || header.length === 0 || cells[key] !== keyCells[key]) return false;
    if (keyRow > 0 && rows[at].cells.some(holdsNumber)) return false;
    if (keyCells[key] === '') return cells.join() === keyCells.join();
    return filled(rows[at + keyRow]).length > 1 || header.length > 1;
  };

  for (let at = end; at < rows.length; at++) {
    const row = rows[at];
    if (startsHeader(at)) {
      header = rows.slice(at, at + header.length);
      at += header.length - 1;
      isNew = true;
    } else if (isText(row) || (!row.cells.some(holdsNumber) && startsHeader(at + 1))) {
      texts.push(row);
      isNew = true;
    } else {
      if (isNew) {
        const title = texts.findLast(({ isTitle }) => isTitle) ?? texts.at(-1);
        for (const text of texts) if (text !== title) notes.push(text);
        sections.push({ title: title && asTitle(title), header, rows: [] });
        texts = [];
        isNew = false;
      }
      sections[sections.length - 1].rows.push(row);
    }
  }
  return {
    sections: sections.length > 0 ? sections : [{ title: undefined, header, rows: [] }],
    notes: [...notes, ...texts],
  };
}

/** Tables that stand beside each other, each with its own column of sizes and perhaps a title, as sections. */
export function sideBySide(section: Section): Section[] {
  const names = section.header.at(-1)?.cells ?? [];
  const first = names.findIndex(Boolean);
  const starts = [...names.keys()].filter((c) => names[c] === names[first]);
  const startsWithSizes = section.rows.some(({ cells }) => Number.isInteger(roughValue(cells[first] ?? '')));
  const hasSizes = first >= 0 && (isSizeHeader(names[first]) || startsWithSizes);
  if (!hasSizes || starts.length < 2 || starts.length > LIMITS.types) return [section];
  return starts.map((start, k) => {
    const cut = ({ line, cells }: Row): Row => ({ line, cells: cells.slice(start, starts[k + 1]) });
    const header = section.header.map(cut);
    const hasTitle = header.length > 1 && new Set(filled(header[0])).size === 1;
    return {
      title: hasTitle ? { line: header[0].line, cells: filled(header[0]).slice(0, 1) } : section.title,
      header: header.slice(Number(hasTitle)),
      rows: section.rows.map(cut).filter(({ cells }) => cells.some(Boolean)),
    };
  });
}

export function refuseWideRows(grid: Grid, rows: readonly Row[], names: readonly string[]): void {
  const wide = rows.find(
    ({ cells }) => cells.length > names.length && cells.slice(names.length).some(Boolean),
  );
  if (!wide) return;
  const problem = `${wide.cells.length} cells under a header of ${names.length} (${quoteAll(names)})`;
  throw new Question(
    `${grid.place(wide.line)}: ${problem}. Put quotes around any cell that holds the separator.`,
  );
}
