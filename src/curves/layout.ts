import { quote } from '../support/text.js';
import { isSheetError } from '../tables/numbers.js';
import { findColumn, positionOf, rejoined, type Columns } from './columns.js';
import { listOf } from './options.js';
import { numbersRepeats, rowsWhere, withoutSizesInNames, withoutSummaryRows } from './rows.js';
import { byRank, choiceOf, chosenScores, onlyScore, possibleScores, unmixed } from './scores.js';
import { namesMeasures, Separators, settingsAmong } from './separators.js';
import { countsRows, sizeColumn } from './sizes.js';
import type { Attempt, Layout, ScoreGroup } from './types.js';
import { isIndexHeader, isScoreHeader, isTypeHeader, labelOf } from './words.js';

/** What the options and the headers settle, and the columns that they leave open. */
interface Roles extends Pick<Layout, 'n' | 'type' | 'repeats'> {
  readonly chosen: readonly ScoreGroup[];
  readonly texts: readonly number[];
  readonly numbers: readonly number[];
}

/** Works out what each column holds. Where more than one reading is likely it asks, and never picks. */
export function layoutOf(attempt: Attempt): Layout {
  const { table, options, notes } = attempt;
  const kept = rowsWhere(attempt);
  if (kept.rows.length === 0) kept.ask('there are no rows under the header. Add the measurements.');
  const n = sizeColumn(kept);
  const filtered = Object.keys(options.where ?? {}).map((name) => positionOf(table, name));
  const all = options.names === 'keep' ? kept : withoutSizesInNames(withoutSummaryRows(kept, n, filtered), n);
  const joined = table.columns.at(-1)?.joins ?? [];
  const fixed = filtered.filter((c) => all.distinct(c).length === 1 && !isTypeHeader(all.name(c)));
  const roles = rolesOf(all, n, [n, ...joined, ...fixed]);
  const { texts, numbers, repeats } = roles;

  const recurring = texts.filter((c) => all.distinct(c).length < all.rows.length);
  const settings = settingsAmong(all, numbers, [n, ...listOf(roles.type), ...recurring, ...repeats]);
  const varying = numbers.filter((c) => !settings.includes(c));
  const possible = possibleScores(all, varying, n);
  const scores = scoresOf(all, roles, possible);
  const otherScores = possible.filter((group) => !scores.includes(group));
  const measured = scores.flatMap(({ columns }) => columns);
  const type = roles.type ?? unnamedType(all, roles, scores, otherScores.length === 0);

  // Where seeds or folds explain every repeat, a number that varies with them is only a by-product.
  const isExplained = repeats.length > 0 && !all.repeatedIn([n, ...listOf(type), ...texts, ...repeats])[0];
  const others = isExplained ? [] : otherScores.filter(mayBeSetting).flatMap(({ columns }) => columns);
  new Separators(all, n, listOf(type), measured).refuse([...texts, ...settings, ...others]);

  noteUnused(all, new Set([n, ...listOf(type), ...measured, ...repeats, ...filtered, ...joined]));
  return {
    table,
    options,
    notes,
    rows: all.rows,
    n,
    type,
    scores,
    otherScores: byRank(otherScores),
    repeats,
  };
}

function rolesOf(all: Columns, n: number, settled: readonly number[]): Roles {
  const { table, options } = all;
  const averageNames = rejoined(listOf(options.average), (name) => positionOf(table, name) >= 0);
  const averaged = new Set(averageNames.map((name) => findColumn(table, name, { average: undefined })));
  const given = listOf(options.typeColumn).map((name) => findColumn(table, name, { typeColumn: undefined }));
  const open = all.used.filter((c) => !settled.includes(c) && !given.includes(c));
  const chosen = chosenScores(all, open, averaged);
  const taken = new Set(chosen.flatMap(({ columns }) => columns));
  const isRepeat = (c: number) => averaged.has(c) || numbersRepeats(all.name(c), all.distinct(c));
  const repeats = open.filter((c) => !taken.has(c) && isRepeat(c));
  const free = open.filter((c) => !taken.has(c) && !repeats.includes(c) && !isIndex(all, c));
  const type = given.at(0) ?? namedType(all, free);
  const texts = free.filter((c) => c !== type && !all.hasNumbers(c));
  const numbers = free.filter((c) => c !== type && all.hasNumbers(c));
  return { n, type, chosen, repeats, texts, numbers };
}

function scoresOf(all: Columns, { n, type, chosen, texts }: Roles, possible: ScoreGroup[]): Layout['scores'] {
  if (type !== undefined && chosen.length > 1) {
    const choices = chosen.map((group) => choiceOf([group]));
    all.ask(`beside the types in ${quote(all.name(type))} there can be only one score.`, choices);
  }
  if (chosen.length > 0) return chosen;
  if (possible.length === 0) all.ask('no column holds scores. Add one, with a number in each row.');
  return type === undefined ? unmixed(all, possible, n, texts) : [onlyScore(all, possible)];
}

function noteUnused(all: Columns, spoken: ReadonlySet<number>): void {
  const used = new Set(all.used);
  const unused = all.used.filter((c) => !spoken.has(c)).map((c) => all.name(c));
  const blank = all.table.columns.flatMap(({ name, parts }, c) => (parts[0] && !used.has(c) ? name : []));
  const hasFailed = (name: string) => all.distinct(positionOf(all.table, name)).some(isSheetError);
  all.notes.leaveAside('column', [...unused, ...blank.filter(hasFailed)]);
  all.notes.leaveAside(
    'empty column',
    blank.filter((name) => !hasFailed(name)),
  );
}

function mayBeSetting({ name, columns }: ScoreGroup): boolean {
  return columns.length === 1 && !isScoreHeader(name) && labelOf(name).base !== '';
}

/** A column that only numbers the rows. One without a name may hold scores, or the names of types. */
function isIndex(all: Columns, column: number): boolean {
  if (!isIndexHeader(all.name(column)) || !all.hasNumbers(column)) return false;
  if (!/^column \d+$/.test(all.name(column))) return true;
  return all.table.hasHeader
    ? all.distinct(column).every((cell) => /^\d+$/.test(cell))
    : countsRows(all, column);
}

function onlyType(all: Columns, columns: readonly number[]): number | undefined {
  if (columns.length < 2) return columns.at(0);
  const varies = (c: number) => Number(all.distinct(c).length > 1);
  const choices = columns.toSorted((a, b) => varies(b) - varies(a)).map((c) => ({ typeColumn: all.name(c) }));
  return all.ask(`${all.quoted(columns)} could each be the type.`, choices);
}

/** The column whose header says that it names the types. */
function namedType(all: Columns, free: readonly number[]): number | undefined {
  const named = free.filter((c) => isTypeHeader(all.name(c)) && !namesMeasures(all.distinct(c)));
  const blank = all.table.columns.find(({ name }, c) => isTypeHeader(name) && !all.used.includes(c));
  if (blank && named.length === 0)
    all.ask(`the column ${quote(blank.name)} is empty. Fill in each row's type, or remove the column.`);
  return onlyType(all, named);
}

/** The column of text that names the types under another header. `isAlone` says that the file has no other score. */
function unnamedType(all: Columns, { n, texts }: Roles, scores: Layout['scores'], isAlone: boolean) {
  if (scores.length > 1) return undefined;
  const separators = new Separators(all, n, [], scores[0].columns);
  const labels = texts.filter((c) => {
    const kinds = all.distinct(c);
    if (kinds.length < 2 || namesMeasures(kinds)) return false;
    const recurs = kinds.length < all.rows.length && all.rows.every(({ cells }) => cells[c] !== '');
    // A note between two rows is no title, unless the first rows have one too.
    const isNote = all.table.columns[c].isTitle && kinds[0] === 'table 1';
    return (isAlone && recurs && !isNote) || separators.tellsApart(c);
  });
  return onlyType(all, labels);
}
