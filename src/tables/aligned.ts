import { bestBy } from '../market/weights.js';
import { holdsNumber } from './numbers.js';
import { tidy, type Row } from './grid.js';

// Columns that only spaces divide, as a program prints them. A cell may hold spaces too, so three ways of
// splitting are tried, and the first that gives every row of numbers the same number of cells is taken.

/** A quoted text, a list, or a word with any spread that follows it. */
const WORD = /"[^"]*"|\[[^[\]]*\]|\S+(?: ?(?:±|\+\/?-) ?\S+| \([^()]*\)| %)*/g;
const RULE = /^[\s=+_-]*$/;
/** Longer lines are not aligned by anyone, and would make the search for gaps slow. */
const WIDEST_ALIGNED = 2000;
const MOST_HEADER_LINES = 4;

function unquoted(text: string): string {
  return text.trim().replace(/^"([^"]*)"$/, '$1');
}

export function wordsOn(line: string): string[] {
  return (line.match(WORD) ?? []).map(unquoted);
}

function byWideGaps(line: string): string[] {
  return line.trim().split(/\s{2,}|\t/);
}

/** A title starts at the margin, and has no wide gaps. */
function isHeaderLine(line: string): boolean {
  return /\s{2,}\S/.test(line);
}

/** A title may end in a year, but holds neither two numbers nor a number first. */
function isData(line: string): boolean {
  const words = wordsOn(line);
  return words.length > 1 && (holdsNumber(words[0]) || words.filter(holdsNumber).length > 1);
}

export function splitAligned(text: string): Row[] {
  const lines = text
    .split('\n')
    .map((content, k) => ({ line: k + 1, content }))
    .filter(({ content }) => !RULE.test(content));
  // numpy writes the header as a comment.
  const contents = lines.map(({ content }, k) =>
    isData(lines[k + 1]?.content ?? '') ? content.replace(/^#(?= ?\S+ +\S)/, ' ') : content,
  );
  const even = [byWideGaps, wordsOn].flatMap((way) => evenly(contents, way) ?? []);
  const split =
    even.find(({ hasHeader }) => hasHeader)?.rows ??
    byPosition(contents) ??
    even.at(0)?.rows ??
    contents.map(wordsOn);
  return lines.map(({ line }, k) => ({ line, cells: split[k].map(tidy) }));
}

/** `hasHeader` says that the line above the numbers has as many cells as they do. */
function evenly(
  lines: readonly string[],
  split: (line: string) => string[],
): { rows: string[][]; hasHeader: boolean } | undefined {
  const rows = lines.map(split);
  const areData = lines.map(isData);
  const first = areData.indexOf(true);
  const width = rows[first]?.length ?? 0;
  // A header has one cell less where the rows start with their own names.
  const fits = (cells: string[]) => cells.length === width || (cells.length === width - 1 && width > 2);
  const isSplit = (cell: string) => holdsNumber(cell) || wordsOn(cell).filter(holdsNumber).length < 2;
  const isEven = rows.every((cells, k) => !areData[k] || (cells.length === width && cells.every(isSplit)));
  if (width < 2 || !isEven) return undefined;
  return {
    rows: rows.map((cells, k) =>
      areData[k] || (areData[k + 1] && fits(cells)) ? cells : [unquoted(lines[k])],
    ),
    hasHeader: first === 0 || (fits(rows[first - 1]) && !isHeaderLine(lines[first - 2] ?? '')),
  };
}

/** Cuts where every line of the table has a space, which also places the cells that are empty. */
function byPosition(lines: readonly string[]): string[][] | undefined {
  const areData = lines.map(isData);
  const first = areData.indexOf(true);
  const last = areData.lastIndexOf(true);
  if (first < 1 || lines.some(({ length }) => length > WIDEST_ALIGNED)) return undefined;
  // pandas prints a header of several lines, the last with the name of the rows.
  let top = first - 1;
  while (top > 0 && first - top < MOST_HEADER_LINES && isHeaderLine(lines[top - 1])) top--;
  const table = lines
    .slice(top, last + 1)
    .map((line) => line.replace(WORD, (word) => 'x'.repeat(word.length)));
  const isUsed = Array.from(
    bestBy(table, ({ length }) => length),
    (_, at) => table.some((line) => /\S/.test(line[at] ?? '')),
  );
  const spans = [
    ...isUsed
      .map((used) => (used ? 'x' : ' '))
      .join('')
      .matchAll(/x+/g),
  ].map((found) => [found.index, found.index + found[0].length]);

  const body = lines.slice(first, last + 1);
  const textIn = (line: string, [from, to]: number[]) => line.slice(from, to).trim();
  const hasHeader = (span: number[]) => lines.slice(top, first).some((line) => textIn(line, span) !== '');
  const hasNumbers = (span: number[]) => body.every((line) => holdsNumber(textIn(line, span)));
  const isEmpty = (span: number[]) => body.every((line) => textIn(line, span) === '');
  const columns = [spans[0]];
  for (const span of spans.slice(1)) {
    const previous = columns[columns.length - 1];
    const isClose = span[0] - previous[1] === 1;
    // One space with nothing above or below one side of it lies inside a cell, or inside a header.
    const isInside =
      isClose &&
      (!hasHeader(span) ||
        isEmpty(span) ||
        isEmpty(previous) ||
        (!hasHeader(previous) && (columns.length > 1 || !hasNumbers(previous))));
    if (isInside) previous[1] = span[1];
    else columns.push(span);
  }
  // A line that has nothing over some column is a title, and no header.
  if (columns.length < 2 || !(isHeaderLine(lines[first - 1]) || columns.slice(1).every(hasHeader)))
    return undefined;
  return lines.map((line, k) => (k < top || k > last ? [line] : columns.map((span) => textIn(line, span))));
}
