import { parse } from 'node:path';
import { LIMITS } from '../support/limits.js';
import { grouped, plural, quote } from '../support/text.js';
import { marksOf } from './marks.js';
import {
  isMissing,
  isSheetError,
  itemsOf,
  parseNumber,
  holdsNumber,
  type Decimal,
} from '../tables/numbers.js';
import { Question, Slip } from './question.js';
import { addScore, emptySeries } from './series.js';
import type { Layout, ScoreGroup, Series, Table } from './types.js';
import { isGenericHeader, isStatisticName, labelOf, mentionsPercent } from './words.js';

/** A size with a fraction is a mean over folds from here on. Below, it is more likely in thousands or millions. */
export const LEAST_MEAN_SIZE = 10;
const MOST_SIZES_LISTED = 12;
const PERCENT_SHIFT = -2;

export interface Measured {
  readonly series: readonly Series[];
  /** Whether the scores were divided by 100. */
  readonly isPercent: boolean;
}

/** Reads the cells that the layout names. */
export function measure(path: string, layout: Layout): Measured {
  const { table, options, notes, rows, n, type, scores } = layout;
  const { decimal, inSizes = decimal } = marksOf(layout);
  const sizeOf = sizeReader(layout, inSizes);
  const names = groupNames(path, table, scores);
  const byName = new Map<string, Series>(
    type === undefined ? names.map((name) => [name, emptySeries(name)]) : [],
  );
  const shifts = table.columns.map(({ name }) =>
    (options.percent ?? (!options.rescale && mentionsPercent(name))) ? PERCENT_SHIFT : 0,
  );
  const counts = { blanks: 0, zeros: 0, spreads: 0 };

  for (const { line, cells } of rows) {
    for (const [k, { columns }] of scores.entries()) {
      const name = type === undefined ? names[k] : asWritten(cells[type]);
      if (name !== '' && !byName.has(name) && !isSheetError(name)) byName.set(name, emptySeries(name));
      for (const column of columns) {
        const { items, hasSpread } = itemsOf(cells[column]);
        if (isMissing(cells[column]) || items.length === 0) {
          if (!isSheetError(cells[column])) counts.blanks++;
          continue;
        }
        if (name === '' || isSheetError(name) || name.length > LIMITS.nameLength) {
          throw new Slip(
            `${table.placeOf(line)}: a type needs a name of 1 to ${LIMITS.nameLength} characters. Give it one.`,
          );
        }
        const where = () =>
          `${table.placeOf(line)}: ${quote(cells[column])} under ${quote(table.isAcross ? cells[n] : table.columns[column].name)}`;
        const size = sizeOf(cells[n], line);
        if (hasSpread) counts.spreads++;
        for (const item of items) {
          const score = parseNumber(item, decimal, shifts[column]);
          if (!Number.isFinite(score))
            throw new Slip(`${where()} is not a number. Correct it, or leave the cell empty.`);
          if (size === 0) counts.zeros++;
          else addScore(byName.get(name) as Series, size, score, where);
        }
      }
    }
  }
  notes.leaveCount(counts.blanks, 'empty score');
  notes.leaveCount(counts.zeros, 'score', 'at n = 0, since no data is worth nothing');
  if (counts.spreads > 0) notes.aside.push(`the spreads in ${plural(counts.spreads, 'cell')}`);
  return { series: [...byName.values()], isPercent: scores.some(({ columns }) => shifts[columns[0]] !== 0) };
}

/** Without the apostrophe that keeps a spreadsheet from running a name as a formula. */
function asWritten(name: string): string {
  return name.startsWith("'") && /^'[=+\-@]/.test(name) ? name.slice(1) : name;
}

/** The names of types that are columns. Of a header with several rows, only the parts that differ are kept. */
function groupNames(path: string, { columns }: Table, scores: readonly ScoreGroup[]): string[] {
  const [first] = scores;
  const isShared = (part: string) => scores.every(({ parts }) => parts.includes(part));
  if (scores.length > 1)
    return scores.map(
      ({ name, parts }) => (parts.length > 1 && parts.filter((part) => !isShared(part)).join(' ')) || name,
    );
  const isBesideBounds = columns.some(({ name }) => labelOf(name).statistic === 'low');
  if (isBesideBounds && isStatisticName(first.name)) return [parse(path).name];
  const own = first.parts.filter(
    (part) =>
      !isGenericHeader(part) &&
      !(first.parts.length > 1 && /^(mean|avg|average|median|\W*%\W*)$/i.test(part)),
  );
  return [own.join(' ') || parse(path).name];
}

/** Gives each size as whole points. It asks if they cannot be: they are then in another unit. */
function sizeReader({ table, options, notes, rows, n }: Layout, decimal: Decimal) {
  const header = table.columns[n].name;
  const parsed = new Map<string, number>();
  for (const { cells } of rows) {
    if (parsed.has(cells[n])) continue;
    const { items } = itemsOf(cells[n]);
    parsed.set(cells[n], items.length === 1 ? parseNumber(items[0], decimal) * (options.scaleN ?? 1) : NaN);
  }
  const sizes = [...parsed.values()].filter((size) => size > 0);
  const areShares = mentionsPercent(header) || (sizes.includes(100) && sizes.every((size) => size <= 100));
  const areMeans = !areShares && sizes.every((size) => size >= LEAST_MEAN_SIZE);
  let hasRounded = false;

  return (cell: string, line: number): number => {
    const size = parsed.get(cell) as number;
    if (Number.isInteger(size) && size >= 0 && size <= LIMITS.size) return size;
    const where = `${table.placeOf(line)}: the size ${quote(cell)}`;
    if (Number.isNaN(size)) {
      const others = [...parsed.keys()].filter(holdsNumber);
      const choices =
        others[0] && others.length <= MOST_SIZES_LISTED
          ? [{ where: { ...options.where, [header]: others } }]
          : [];
      throw new Question(
        `${where} under ${quote(header)} is not a number. Correct it, or delete the row.`,
        choices,
      );
    }
    if (size < 0 || size > LIMITS.size)
      throw new Slip(`${where} is outside 0 to ${grouped(LIMITS.size)}. Correct it.`);
    if (options.scaleN === undefined ? !areMeans : size < 0.5) {
      throw new Question(
        `${where} is not a whole number of points, so the sizes have a unit. Give the factor that turns them into points: ` +
          'for shares of the data, your own number of points in place of the one below.',
        [{ scaleN: 1e6 }, { scaleN: 1000 }],
      );
    }
    if (!hasRounded && options.scaleN === undefined)
      notes.remarks.push(`Sizes such as ${cell} were rounded to whole points.`);
    hasRounded = true;
    return Math.round(size);
  };
}
