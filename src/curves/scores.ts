import type { Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';
import { LIMITS } from '../support/limits.js';
import { grouped, quoteAll } from '../support/text.js';
import { findColumn, groupsOf, positionOf, rejoined, type Columns } from './columns.js';
import { itemsOf, roughValue } from '../tables/numbers.js';
import { listOf, type CurveOptions } from './options.js';
import { withoutByProducts } from './by-products.js';
import { summariesAmong, variantsAmong } from './summaries.js';
import { trendOf } from './trend.js';
import type { ScoreGroup } from './types.js';
import {
  isGenericHeader,
  isMeasure,
  isScoreHeader,
  labelOf,
  rankOf,
  sameHeader,
  withoutRepeat,
} from './words.js';

/** Enough for the most types, each with dozens of repeats. */
const MOST_NUMBER_COLUMNS = 64 * LIMITS.types;
/** "score_1", "V1", or a bare 0 as pandas names its columns. */
const NUMBERED = /^(.*?)[\s_.-]*(\d+)$/;

const CLOSE = 0.6;
const ROWS_COMPARED = 20;

/** The name under which repeats of one score are known together, if they have none of their own. */
const REPEATS = 'repeats';

function single({ table }: Columns, column: number): ScoreGroup {
  return { ...table.columns[column], columns: [column] };
}

/** Folds lie close together, and classes that are numbered the same way may not. */
function areClose({ rows }: Columns, columns: readonly number[]): boolean {
  const levels = columns.map((c) =>
    sum(rows.slice(0, ROWS_COMPARED).map(({ cells }) => Math.abs(roughValue(cells[c])) || 0)),
  );
  return Math.min(...levels) >= CLOSE * Math.max(...levels);
}

/** Whether columns with one stem and a number each are runs of one score. Models are numbered too. */
function areNumberedRuns(all: Columns, stem: string, columns: readonly number[]): boolean {
  const numbers = columns.map((c) => Number(NUMBERED.exec(all.name(c))?.[2]));
  if (numbers.length < 2 || numbers.some((number, k) => number !== numbers[0] + k)) return false;
  if (stem === '') return numbers[0] === 0 && areClose(all, columns);
  return numbers[0] <= 1 && (stem === 'V' || (labelOf(stem).base === '' && stem.length > 1));
}

/** Puts together the columns that are runs or folds of one score. */
function groupRepeats(all: Columns, columns: readonly number[]): ScoreGroup[] {
  const stemOf = (c: number) => NUMBERED.exec(all.name(c))?.[1] ?? `\n${c}`;
  const numbered = [...groupsOf(columns, stemOf)].filter(([stem, own]) => areNumberedRuns(all, stem, own));
  const runs = new Set(numbered.flatMap(([, own]) => own));
  const byStem = groupsOf(columns, (c) => {
    if (withoutRepeat(all.name(c)) !== all.name(c)) return withoutRepeat(all.name(c));
    return runs.has(c) ? stemOf(c).replace(/^V$/, '') : `\n${c}`;
  });
  return [...byStem].map(([stem, own]) => {
    if (own.length === 1) return single(all, own[0]);
    const { parts } = all.table.columns[own[0]];
    return {
      name: stem || REPEATS,
      parts: parts.length > 1 ? parts.map(withoutRepeat).filter(Boolean) : [stem].filter(Boolean),
      columns: own,
    };
  });
}

/** The scores that the user has named. A name may also stand for a group of repeats. */
export function chosenScores(all: Columns, open: readonly number[], averaged: Set<number>): ScoreGroup[] {
  const numbers = open.length > MOST_NUMBER_COLUMNS ? [] : open.filter((c) => all.hasNumbers(c));
  const groups = groupRepeats(all, numbers).filter(({ columns }) => columns.length > 1);
  const groupNamed = (name: string) =>
    positionOf(all.table, name) < 0 ? groups.find((group) => sameHeader(group.name, name)) : undefined;
  const isKnown = (name: string) => positionOf(all.table, name) >= 0 || groupNamed(name) !== undefined;
  const names = rejoined(listOf(all.options.valueColumn), isKnown);
  const chosen = names.map(
    (name) => groupNamed(name) ?? single(all, findColumn(all.table, name, { valueColumn: undefined })),
  );
  const repeats = chosen.flatMap(({ columns }) => columns).filter((c) => averaged.has(c));
  if (repeats.length < 2) return chosen;
  return [
    { name: REPEATS, parts: [], columns: repeats },
    ...chosen.filter(({ columns }) => !averaged.has(columns[0])),
  ];
}

/** The columns of numbers that may be scores: repeats put together, and what only sums them up left out. */
export function possibleScores(all: Columns, numbers: readonly number[], n: number): ScoreGroup[] {
  if (numbers.length > MOST_NUMBER_COLUMNS) {
    all.ask(
      `${grouped(numbers.length)} columns hold numbers, and a market has at most ${LIMITS.types} types. Keep only the curves that you need.`,
    );
  }
  const named = groupRepeats(all, numbers).map((group) => {
    let means: Point[] | undefined;
    // Above cells such as "0.61 ± 0.05", only the start of the header names the score.
    const { hasSpread } = itemsOf(all.distinct(group.columns[0])[0]);
    const name = hasSpread ? group.name.replace(/(?<=.)(±|\+\/?-|\().*/, '') : group.name;
    return {
      group,
      name: name === REPEATS ? 'score' : name,
      means: () => (means ??= all.means(group.columns, n)),
    };
  });
  const scoreLike = withoutByProducts(named);
  const summaries = new Set(summariesAmong(scoreLike));
  const repeated = named.filter(({ group }) => group.columns.length > 1).map(({ name }) => labelOf(name));
  const isMeanOfRepeats = ({ name, columns }: ScoreGroup) => {
    const { statistic, base, split } = labelOf(name);
    const isMiddle = columns.length === 1 && (statistic === 'mean' || statistic === 'median');
    return isMiddle && repeated.some((label) => label.base === base && (label.split ?? split) === split);
  };
  return scoreLike.flatMap((each) => (summaries.has(each) || isMeanOfRepeats(each.group) ? [] : each.group));
}

export const byRank = (groups: readonly ScoreGroup[]) =>
  groups.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));
export const choiceOf = (groups: readonly ScoreGroup[]): CurveOptions => ({
  valueColumn: groups.map(({ name }) => name),
});
const eachOf = (groups: readonly ScoreGroup[]) => byRank(groups).map((group) => choiceOf([group]));
const namesOf = (groups: readonly ScoreGroup[]) => quoteAll(groups.map(({ name }) => name));

/** Beside a column of types there is one score. */
export function onlyScore(all: Columns, possible: readonly ScoreGroup[]): ScoreGroup {
  const tests = [
    (name: string) => isScoreHeader(name) || isGenericHeader(name),
    (name: string) => labelOf(name).base === '' || name === REPEATS,
  ];
  const named =
    tests.map((test) => possible.filter(({ name }) => test(name))).find(({ length }) => length > 0) ??
    possible;
  const isTraining = named.length === 1 && labelOf(named[0].name).split === 'train';
  const rivals = isTraining ? possible : named;
  if (rivals.length === 1) return rivals[0];
  return all.ask(`${namesOf(rivals)} could each be the score.`, eachOf(rivals));
}

/** Without a column of types each score is a type, unless they are different measures of the same models. */
export function unmixed(
  all: Columns,
  scores: ScoreGroup[],
  n: number,
  texts: readonly number[],
): ScoreGroup[] {
  if (scores.length < 2) return scores;
  const variants = variantsAmong(scores.map(({ name }) => name));
  const models = scores.filter(({ name }) => name !== REPEATS && !isMeasure(labelOf(name)));
  const small = scores.filter(({ columns }) => all.means(columns, n).every(([, value]) => value <= 1));
  if (variants || models.length < scores.length) {
    // Beside a metric between 0 and 1, other columns of larger numbers are counts or settings.
    const isMetric = (group: ScoreGroup) => !models.includes(group) || labelOf(group.name).metric !== '';
    const likely = small.some(isMetric)
      ? scores.filter((each) => isMetric(each) || small.includes(each))
      : scores;
    // Where a column of text varies, that is likelier to name the types than the headers are.
    const areTypes = likely.length === scores.length && texts.every((c) => all.distinct(c).length < 2);
    const together = variants?.map((names) => likely.filter(({ name }) => names.includes(name))) ?? [
      areTypes ? models : [],
    ];
    const choices = [
      ...together.filter(({ length }) => length > (variants ? 0 : 1)).map(choiceOf),
      ...eachOf(likely),
    ];
    all.ask(`${namesOf(scores)} look like different measures of a model, not like types.`, choices);
  }
  const large = scores.filter((group) => !small.includes(group));
  const areErrors = scores.every(({ columns }) => trendOf(all.means(columns, n)).fall > 0);
  if (small.length === 0 || large.length === 0 || areErrors) return scores;
  const problem = `${namesOf(large)} and ${namesOf(small)} are not on one scale, so they cannot all be scores.`;
  return all.ask(problem, [small, large, scores].map(choiceOf));
}
