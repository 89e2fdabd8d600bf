import { filled, type Row } from '../tables/grid.js';
import { holdsNumber, isMissing, roughValue } from '../tables/numbers.js';
import { isRepeatHeader, isSizeHeader, isTypeHeader, sameHeader } from './words.js';

/** A header is looked for in this many rows. */
const HEAD_ROWS = 50;
const MOST_LEVELS = 4;
const HIGHEST_CUT_OFF = 100;
/** "n=100", "X100", "acc@100", "100 samples", "5-shot". */
const SIZE_IN_WORDS =
  /^(?:X|[^\d=@]*[=@] ?|(?:n|size|train_size)[ _]?)(\d[\d.,]*[kKM]?)$|^(\d[\d.,]*[kKM]?)[ -](?:samples?|examples?|shots?|rows|points|labels)$/i;

export interface Header {
  /** Its rows are those from `top` up to, but not including, `end`. None, if the table has no header. */
  readonly top: number;
  readonly end: number;
  /** For a table that has its sizes across the top: the row that holds them. */
  readonly sizesAt?: number;
}

const hasNumbers = (row: Row) => filled(row).length > 1 && row.cells.some(holdsNumber);

/** The size that a header cell gives, as text. */
export function sizeIn(cell: string): string | undefined {
  if (holdsNumber(cell)) return cell;
  const [, after, before] = SIZE_IN_WORDS.exec(cell) ?? [];
  return after ?? before;
}

/** Finds the header, below any title. `nColumn` is the user's name for the sizes, if any. */
export function findHeader(rows: readonly Row[], nColumn?: string): Header | undefined {
  const head = rows.slice(0, HEAD_ROWS);
  const isSize = (cell: string) =>
    isSizeHeader(cell) || (nColumn !== undefined && cell !== '' && sameHeader(cell, nColumn));
  const named = aboveSizes(head, isSize);
  if (named !== undefined) return widened(head, named);
  const across = sizesAcross(head);
  if (across) return across;
  const withName = head.findIndex((row) => filled(row).length > 1 && row.cells.some(isSize));
  if (withName >= 0) return { top: withName, end: withName + 1 };

  const first = head.findIndex(hasNumbers);
  if (first < 0) return undefined;
  // Columns may be named by numbers, as folds are. The corner then shows that this is the header.
  if (!holdsNumber(head[first].cells[0]) && holdsNumber(head[first + 1]?.cells[0] ?? ''))
    return widened(head, first);
  const above = head[first - 1];
  const isHeader =
    above &&
    (filled(above).length > 1 || above.cells.slice(1).some(Boolean) || isIndexNames(head, first - 1));
  return isHeader ? widened(head, first - 1) : { top: first, end: first };
}

/** pandas puts the name of the rows' labels in a row of its own, under the names of the columns. */
function isIndexNames(head: readonly Row[], at: number): boolean {
  return at > 0 && head[at].cells.length > 1 && head[at - 1].cells.slice(1).some(Boolean);
}

/** The row whose name for the sizes has numbers under it. Of several above the same numbers, the lowest. */
function aboveSizes(head: readonly Row[], isSize: (cell: string) => boolean): number | undefined {
  let found: number | undefined;
  for (const [at, row] of head.entries()) {
    const next = head.slice(at + 1).find(hasNumbers);
    const shift = next?.cells.length === row.cells.length + 1 ? 1 : 0;
    const isAbove = row.cells.some(
      (cell, c) => isSize(cell) && [c, c + shift].some((k) => holdsNumber(next?.cells[k] ?? '')),
    );
    const isPivotCorner =
      row.cells.filter(holdsNumber).length > 1 &&
      head
        .slice(at + 1, at + 2)
        .some((below) => filled(below).length < filled(row).length && !hasNumbers(below));
    if (isAbove && !isPivotCorner && (filled(row).length > 1 || isIndexNames(head, at))) found = at;
    else if (found !== undefined && hasNumbers(row)) break;
  }
  return found;
}

/** The header that has the row `at`, with the rows below and above it that complete its names. */
function widened(head: readonly Row[], at: number): Header {
  let end = at + 1;
  const isLevel = (row?: Row) =>
    row !== undefined &&
    !hasNumbers(row) &&
    !holdsNumber(row.cells[0]) &&
    row.cells.slice(1).some((cell) => !isMissing(cell));
  while (end - at < MOST_LEVELS && isLevel(head[end]) && head.slice(end).some(hasNumbers)) end++;
  let top = at;
  const first = head.slice(end).find(hasNumbers);
  const isComplete = () => {
    const names = namesOf(head.slice(top, end)).map((parts) => parts.join('\n'));
    const used = names.filter(
      (name, c) =>
        name !== '' || (c > 0 && holdsNumber(first?.cells[c] ?? '') && c >= names.findIndex(Boolean)),
    );
    return (
      !used.includes('') &&
      new Set(used).size === used.length &&
      !used.some((name) => /^(mean|std)$/i.test(name))
    );
  };
  const isLevelAbove = ({ cells }: Row) =>
    cells.slice(1).some(Boolean) && (!isComplete() || (cells[0] === '' && cells.filter(Boolean).length > 1));
  while (end - top < MOST_LEVELS && top > 0 && isLevelAbove(head[top - 1])) top--;
  return { top, end };
}

/** "model, 100, 1000, 10000": one row for each type, with the sizes in the header. */
function sizesAcross(head: readonly Row[]): Header | undefined {
  const sizesIn = ({ cells }: Row) => cells.slice(1).flatMap((cell) => sizeIn(cell) ?? []);
  const sizesAt = head.findIndex((row) => hasNumbers(row) || sizesIn(row).length > 1);
  if (sizesAt < 0) return undefined;
  const [corner] = head[sizesAt].cells;
  const sizes = sizesIn(head[sizesAt]);
  const offset = head.slice(sizesAt + 1).findIndex(hasNumbers);
  const end = sizesAt + 1 + offset;
  const isNamed = corner === '' || isTypeHeader(corner) || isSizeHeader(corner) || isRepeatHeader(corner);
  // Under another corner this could be a table without a header, whose scores have fractions and do not rise.
  const values = sizes.map(roughValue);
  const areRising = values.length > 2 && values.every((value, k) => value > (values[k - 1] ?? 1));
  const isUnderHeader =
    sizesAt > 0 &&
    filled(head[sizesAt - 1]).length >= filled(head[sizesAt]).length - 1 &&
    filled(head[sizesAt - 1]).length > 1;
  const areApart = head[sizesAt].cells.every(
    (cell, c, cells) => !sizeIn(cell) || !sizeIn(cells[c + 1] ?? ''),
  );
  const isProse = areApart && sizes.length < (filled(head[sizesAt]).length - 1) / 2;
  const areSizes = isNamed || (!isUnderHeader && !isProse && (areRising || values.every(Number.isInteger)));
  // Under a blank corner, 0, 1, 2 are the numbers that pandas gives to folds, and the sizes run down the side.
  const areAllNumbers = offset >= 0 && head[end].cells.every((cell) => holdsNumber(cell) || isMissing(cell));
  const hasSizesDown = corner === '' && areAllNumbers && (head[end].cells[0] !== '0' || values[0] === 0);
  if (holdsNumber(corner) || sizes.length < 2 || offset < 0 || hasSizesDown || !areSizes) return undefined;
  // In "recall@5" the number is a cut-off, if it is small and another column holds larger ones.
  const isLarger = (cell: string, c: number) =>
    !sizeIn(cell) && roughValue(head[end].cells[c] ?? '') >= HIGHEST_CUT_OFF;
  const mayBeCutOffs =
    head[sizesAt].cells.some((cell) => cell.includes('@')) &&
    values.every((value) => value <= HIGHEST_CUT_OFF);
  if (mayBeCutOffs && head[sizesAt].cells.some(isLarger)) return undefined;
  if (!isNamed && holdsNumber(head[end].cells[0]) && roughValue(sizes[0]) === 0) return undefined;
  const hasRepeats = new Set(sizes).size < sizes.length;
  const isLevelAbove = ({ line, cells }: Row, next: Row) =>
    line === next.line - 1 && cells.slice(1).some(Boolean) && (hasRepeats || cells[0] === '');
  let top = sizesAt;
  while (top > 0 && isLevelAbove(head[top - 1], head[top])) top--;
  return { top, end, sizesAt };
}

/** A header's rows with merged cells filled in: a blank continues the cell to its left, where a lower row names it. */
export function levelsOf(rows: readonly Row[]): string[][] {
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const levels = rows.map(({ cells }) =>
    Array.from({ length: width }, (_, c) => (cells[c] ?? '').replace(/^unnamed:? ?\d+(_level_\d+)?$/i, '')),
  );
  for (const [k, level] of levels.entries()) {
    const isNamedBelow = (c: number) => levels.slice(k + 1).some((lower) => lower[c] !== '');
    for (let c = 2; c < width; c++)
      if (level[c] === '' && isNamedBelow(c) && isNamedBelow(c - 1)) level[c] = level[c - 1];
  }
  return levels;
}

/** How many columns at the left the last row of a header names, if it names nothing else. */
export function indexWidth(levels: readonly (readonly string[])[]): number {
  const last = levels.at(-1) ?? [];
  const width = last.findLastIndex(Boolean) + 1;
  const isOnlyIndex =
    levels.length > 1 &&
    width < last.length &&
    levels.at(-2)?.slice(width).every(Boolean) &&
    last.slice(0, width).every(Boolean);
  return isOnlyIndex ? width : 0;
}

/** Each column's name, as its parts from the top row down. */
export function namesOf(rows: readonly Row[]): string[][] {
  const levels = levelsOf(rows);
  const index = indexWidth(levels);
  const corners = levels.map((level) => level.slice(0, index).find(Boolean) ?? '');
  return (levels[0] ?? []).map((_, c) => {
    if (c < index) return [levels[levels.length - 1][c]];
    // Under a corner such as "seed", a bare number is that seed.
    return levels
      .map((level, k) =>
        level[c] !== '' && isRepeatHeader(corners[k]) && holdsNumber(level[c]) ? `run ${level[c]}` : level[c],
      )
      .filter(Boolean);
  });
}
