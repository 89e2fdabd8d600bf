import { roughValue } from '../tables/numbers.js';
import { findColumn, type Columns } from './columns.js';
import { LEAST_MEAN_SIZE } from './measure.js';
import { numbersRepeats } from './rows.js';
import { isIndexHeader, isSizeHeader, labelOf, mentionsData, mentionsModel } from './words.js';

/** Sizes span at least this factor, and scores seldom do. */
const LEAST_SPAN = 3;
const MOST_COMPARED = 100;

/** The column of the sizes. Without a usual name for them it asks, and offers the likeliest first. */
export function sizeColumn(all: Columns): number {
  const { table, options } = all;
  if (options.nColumn !== undefined) return findColumn(table, options.nColumn, { nColumn: undefined });
  const named = all.used.filter((c) => isSizeHeader(all.name(c)));
  if (named.length === 1) return named[0];
  const likely = likeliestFirst(all, named.length > 0 ? named : all.used.slice(0, MOST_COMPARED));
  const choices = [...new Set([...likely, ...named])].map((c) => ({ nColumn: all.name(c) }));
  if (named.length > 1) all.ask(`${all.quoted(named)} could each be the sample size.`, choices);
  if (table.hasHeader) {
    // pandas leaves the corner blank above an index of sizes.
    if (likely.join() === '0' && table.columns[0].parts.length === 0) return 0;
    all.ask(
      `none of ${all.quoted(all.used)} is a usual name for the sample size. Call that column "n".`,
      choices,
    );
  }
  const [first, second] = all.rows.slice(0, 2).map(({ cells }) => cells.map(roughValue));
  if (first.length > 1 && first.every(Number.isInteger) && second?.every((value) => value < 1))
    all.ask(
      'the first row seems to hold the sizes. Start it with "model", and each other row with its name.',
    );
  return all.ask('the table starts with numbers. Please add a header, such as "type,n,value".', choices);
}

function likeliestFirst(all: Columns, columns: readonly number[]): number[] {
  const valuesOf = (c: number) =>
    all
      .distinct(c)
      .map(roughValue)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
  const open = columns.filter((c) => {
    const name = all.name(c);
    const isCounter = numbersRepeats(name, all.distinct(c)) || (isIndexHeader(name) && countsRows(all, c));
    return valuesOf(c).length > 1 && valuesOf(c)[0] >= 0 && labelOf(name).metric === '' && !isCounter;
  });
  const counts = open.filter((c) =>
    valuesOf(c).every((size) => Number.isInteger(size) || size >= LEAST_MEAN_SIZE),
  );
  const spans = (sizes: number[]) => sizes[sizes.length - 1] >= LEAST_SPAN * (sizes[0] || sizes[1]);
  const spanning = counts.filter((c) => spans(valuesOf(c)));
  if (spanning.length === 0) return (all.table.hasHeader ? open : counts).slice(0, 1);
  // A number that is the same wherever a name recurs describes that model, and not its data.
  const names = all.used.filter((c) => !all.hasNumbers(c) && all.distinct(c).length < all.rows.length);
  const goesWith = (c: number, name: number) =>
    all.repeatedIn([name]).every((rows) => rows.every(({ cells }) => cells[c] === rows[0].cells[c]));
  const doubtOf = (c: number) =>
    Number(names.some((name) => goesWith(c, name))) +
    Number(all.table.columns[c].parts.length === 0 || mentionsModel(all.name(c))) -
    Number(mentionsData(all.name(c)));
  return spanning.sort((a, b) => doubtOf(a) - doubtOf(b));
}

/** Whether its cells count the rows, as 0, 1, 2 do. Tables that were joined count from the start again. */
export function countsRows({ rows }: Columns, column: number): boolean {
  const numbers = rows.map(({ cells }) => roughValue(cells[column]));
  return numbers[0] <= 1 && numbers.every((each, k) => each === numbers[0] || each === numbers[k - 1] + 1);
}
