import { quote } from '../support/text.js';
import type { ReadingNotes } from './notes.js';
import { Columns, findColumn, positionOf, rejoined } from './columns.js';
import { LEAST_MEAN_SIZE } from './measure.js';
import { roughValue } from '../tables/numbers.js';
import { listOf, type CurveOptions } from './options.js';
import { numbersRepeats, rowsWhere, withoutSizesInNames, withoutSummaryRows } from './rows.js';
import { byRank, chosenScores, onlyScore, possibleScores, refuseMixedScores } from './scores.js';
import { namesMeasures, Separators, settingsAmong } from './separators.js';
import type { Layout, ScoreGroup, Table } from './types.js';
import {
  isGenericHeader,
  isIndexHeader,
  isScoreHeader,
  isSizeHeader,
  isTypeHeader,
  labelOf,
} from './words.js';

/** Sizes span at least this factor, and scores seldom do. */
const LEAST_SPAN = 3;

/** Works out what each column holds. Where more than one reading is likely it asks, and never picks. */
export function layoutOf(table: Table, options: CurveOptions, notes: ReadingNotes): Layout {
  const averageNames = rejoined(listOf(options.average), (name) => positionOf(table, name) >= 0);
  const averaged = new Set(averageNames.map((name) => findColumn(table, name, { average: undefined })));
  const kept = new Columns(table, rowsWhere(table, options, notes));
  if (kept.rows.length === 0) kept.ask('there are no rows under the header. Add the measurements.');
  const n = sizeColumn(kept, options);
  const filtered = Object.keys(options.where ?? {}).map((name) => positionOf(table, name));
  const all =
    options.names === 'keep'
      ? kept
      : withoutSizesInNames(withoutSummaryRows(kept, n, new Set(filtered), notes), n, notes);

  const given =
    options.typeColumn === undefined
      ? undefined
      : findColumn(table, options.typeColumn, { typeColumn: undefined });
  const isFixed = (c: number) =>
    filtered.includes(c) && all.distinct(c).length === 1 && !isTypeHeader(all.name(c));
  const joined = table.columns.at(-1)?.joins ?? [];
  const open = all.used.filter((c) => c !== n && c !== given && !joined.includes(c) && !isFixed(c));
  const chosen = chosenScores(
    all,
    open.filter((c) => all.hasNumbers(c)),
    options,
    averaged,
  );
  const taken = new Set(chosen.flatMap(({ columns }) => columns));
  const repeats = open.filter(
    (c) => !taken.has(c) && (averaged.has(c) || numbersRepeats(all.name(c), all.distinct(c))),
  );
  const free = open.filter((c) => !taken.has(c) && !repeats.includes(c) && !isIndex(all, c));

  const named = given ?? namedType(all, free);
  const texts = free.filter((c) => c !== named && !all.hasNumbers(c));
  const allNumbers = free.filter((c) => c !== named && all.hasNumbers(c));
  const settings = new Set(
    settingsAmong(all, allNumbers, [
      n,
      ...listOf(named),
      ...texts.filter((c) => all.distinct(c).length < all.rows.length),
      ...repeats,
    ]),
  );
  const possible = possibleScores(
    all,
    allNumbers.filter((c) => !settings.has(c)),
    n,
  );
  if (chosen.length + possible.length === 0)
    all.ask('no column holds scores. Add one, with a number in each row.');
  const scores = chosen.length > 0 ? chosen : named === undefined ? possible : [onlyScore(all, possible)];
  if (chosen.length === 0) refuseMixedScores(all, scores, n);
  if (named !== undefined && scores.length > 1) {
    const names = scores.map(({ name }) => name);
    all.ask(
      `beside the types in ${quote(all.name(named))} there can be only one score.`,
      names.map((valueColumn) => ({ valueColumn })),
    );
  }

  const measured = scores.flatMap(({ columns }) => columns);
  const isAlone = new Set([...chosen, ...possible]).size === 1;
  const type = named ?? (scores.length === 1 ? unnamedType(all, n, texts, measured, isAlone) : undefined);
  const separators = new Separators(all, n, listOf(type), measured);
  const otherScores = possible.filter((group) => !scores.includes(group));
  // Where seeds or folds explain every repeat, a number that varies with them is only a by-product.
  const isExplained =
    repeats.length > 0 &&
    all.groupedBy([n, ...listOf(type), ...texts, ...repeats]).length === all.rows.length;
  const others = isExplained ? [] : otherScores.filter(mayBeSetting).flatMap(({ columns }) => columns);
  const suspects = [...texts, ...settings, ...others];
  const mixed = suspects.find((c) => c !== type && separators.tellsApart(c));
  if (mixed !== undefined) separators.ask(mixed, options);

  const spoken = new Set([n, type, ...measured, ...repeats, ...filtered, ...joined]);
  notes.leaveAside(
    'column',
    all.used.filter((c) => !spoken.has(c)).map((c) => all.name(c)),
  );
  const used = new Set(all.used);
  notes.leaveAside(
    'empty column',
    table.columns.filter(({ parts }, c) => parts.length > 0 && !used.has(c)).map(({ name }) => name),
  );
  return { rows: all.rows, n, type, scores, otherScores: byRank(otherScores), repeats };
}

function mayBeSetting({ name, columns }: ScoreGroup): boolean {
  return columns.length === 1 && !isScoreHeader(name) && !isGenericHeader(name) && labelOf(name).base !== '';
}

/** Whether its cells count the rows, as 0, 1, 2 do. Tables that were joined count from the start again. */
function countsRows({ rows }: Columns, column: number): boolean {
  const numbers = rows.map(({ cells }) => roughValue(cells[column]));
  return (
    numbers[0] <= 1 && numbers.every((number, k) => number === numbers[0] || number === numbers[k - 1] + 1)
  );
}

/** A column that only numbers the rows. One without a name may hold scores, or the names of types. */
function isIndex(all: Columns, column: number): boolean {
  if (!isIndexHeader(all.name(column)) || !all.hasNumbers(column)) return false;
  const isUnnamed = /^column \d+$/.test(all.name(column));
  return (
    !isUnnamed ||
    (all.table.hasHeader ? all.distinct(column).every((cell) => /^\d+$/.test(cell)) : countsRows(all, column))
  );
}

/** The largest over the smallest. */
function spanOf(values: readonly number[]): number {
  const positive = values.filter((value) => value > 0);
  return positive.reduce((a, b) => Math.max(a, b), 0) / positive.reduce((a, b) => Math.min(a, b), Infinity);
}

function sizeColumn(all: Columns, { nColumn }: CurveOptions): number {
  if (nColumn !== undefined) return findColumn(all.table, nColumn, { nColumn: undefined });
  const choose = (columns: readonly number[]) => columns.map((c) => ({ nColumn: all.name(c) }));
  const named = all.used.filter((c) => isSizeHeader(all.name(c)));
  if (named.length === 1) return named[0];
  const valuesOf = (c: number) => all.distinct(c).map(roughValue).filter(Number.isFinite);
  const varied = (columns: readonly number[]) =>
    columns.filter((c) => valuesOf(c).length > 1 && valuesOf(c).every((value) => value >= 0));
  const likeliestFirst = (columns: readonly number[]) => {
    const open = varied(columns).filter(
      (c) =>
        labelOf(all.name(c)).metric === '' &&
        !isScoreHeader(all.name(c)) &&
        !numbersRepeats(all.name(c), all.distinct(c)) &&
        !(isIndex(all, c) && countsRows(all, c)),
    );
    const counts = open.filter((c) =>
      valuesOf(c).every((value) => Number.isInteger(value) || value >= LEAST_MEAN_SIZE),
    );
    const isUnnamed = (c: number) => Number(all.table.columns[c].parts.length === 0);
    const spanning = counts
      .filter((c) => spanOf(valuesOf(c)) >= LEAST_SPAN)
      .sort((a, b) => isUnnamed(a) - isUnnamed(b));
    if (spanning.length > 0) return spanning;
    return (all.table.hasHeader ? open : counts).slice(0, 1);
  };
  if (named.length > 1)
    all.ask(
      `${all.quoted(named)} could each be the sample size.`,
      choose([...new Set([...likeliestFirst(named), ...varied(named)])]),
    );

  const [first, second] = all.rows.slice(0, 2).map(({ cells }) => cells.map(roughValue));
  if (
    !all.table.hasHeader &&
    second &&
    first.length > 1 &&
    first.every(Number.isInteger) &&
    second.every((value) => value < 1)
  ) {
    all.ask(
      'the first row seems to hold the sizes. Start it with "model", and each other row with its name.',
    );
  }
  const likely = likeliestFirst(all.used.slice(0, 100));
  // pandas leaves the corner blank above an index of sizes.
  if (
    all.table.hasHeader &&
    likely.length === 1 &&
    likely[0] === 0 &&
    all.table.columns[0].parts.length === 0 &&
    !countsRows(all, 0)
  )
    return 0;
  const problem = all.table.hasHeader
    ? `none of ${all.quoted(all.used)} is a usual name for the sample size. Call that column "n".`
    : 'the table starts with numbers. Please add a header, such as "type,n,value".';
  return all.ask(problem, choose(likely));
}

/** The column whose header says that it names the types. */
function namedType(all: Columns, free: readonly number[]): number | undefined {
  const named = free.filter(
    (c) => isTypeHeader(all.name(c)) && !(all.distinct(c).length > 1 && namesMeasures(all.distinct(c))),
  );
  if (named.length > 1) {
    const byVariety = named.toSorted(
      (a, b) => Number(all.distinct(b).length > 1) - Number(all.distinct(a).length > 1),
    );
    all.ask(
      `${all.quoted(named)} could each be the type.`,
      byVariety.map((c) => ({ typeColumn: all.name(c) })),
    );
  }
  const blank = all.table.columns.find(({ name }, c) => isTypeHeader(name) && !all.used.includes(c));
  if (blank && named.length === 0)
    all.ask(`the column ${quote(blank.name)} is empty. Fill in each row's type, or remove the column.`);
  return named[0];
}

/** The column of text that names the types under another header. `isAlone` says that the file has no other score. */
function unnamedType(
  all: Columns,
  n: number,
  texts: readonly number[],
  scores: readonly number[],
  isAlone: boolean,
): number | undefined {
  const separators = new Separators(all, n, [], scores);
  const labels = texts.filter((c) => {
    const kinds = all.distinct(c);
    if (kinds.length < 2 || namesMeasures(kinds)) return false;
    const recurs = kinds.length < all.rows.length && all.rows.every(({ cells }) => cells[c] !== '');
    // A note between two rows is no title, unless the first rows have one too.
    const isNote = all.table.columns[c].isTitle && kinds[0] === 'table 1';
    return (isAlone && recurs && !isNote) || separators.tellsApart(c);
  });
  if (labels.length > 1)
    all.ask(
      `${all.quoted(labels)} could each be the type.`,
      labels.map((c) => ({ typeColumn: all.name(c) })),
    );
  return labels[0];
}
