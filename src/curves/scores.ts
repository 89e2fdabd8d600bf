import type { Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';
import { LIMITS } from '../support/limits.js';
import { grouped, quoteAll } from '../support/text.js';
import { findColumn, positionOf, rejoined, type Columns } from './columns.js';
import { roughValue } from '../tables/numbers.js';
import { listOf, type CurveOptions } from './options.js';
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

/** Puts together the columns that are runs or folds of one score. */
function groupRepeats(all: Columns, columns: readonly number[]): ScoreGroup[] {
  const numbered = new Map<string, number[]>();
  for (const c of columns) {
    const [, stem, number] = NUMBERED.exec(all.name(c)) ?? [];
    if (number !== undefined) numbered.set(stem, [...(numbered.get(stem) ?? []), Number(number)]);
  }
  const bare = columns.filter((c) => /^\d+$/.test(all.name(c)));
  const areBareClose = areClose(all, bare);
  function stemOf(name: string): string {
    const stem = NUMBERED.exec(name)?.[1];
    const numbers = numbered.get(stem ?? '\n') ?? [];
    if (stem === undefined || withoutRepeat(name) !== name || numbers.length < 2) return withoutRepeat(name);
    // Models are numbered too, so bare numbers count only from 0, and other stems only if they name no model.
    const firsts =
      stem === ''
        ? areBareClose
          ? [0]
          : []
        : /^V$/.test(stem) || (labelOf(stem).base === '' && stem.length > 1)
          ? [0, 1]
          : [];
    return firsts.some((first) => numbers.every((number, k) => number === first + k))
      ? stem.replace(/^V$/, '')
      : name;
  }
  const byStem = new Map<string, number[]>();
  for (const c of columns) {
    const stem = stemOf(all.name(c));
    const key = stem === all.name(c) ? `\n${stem}` : stem;
    byStem.set(key, [...(byStem.get(key) ?? []), c]);
  }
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
export function chosenScores(
  all: Columns,
  numbers: readonly number[],
  options: CurveOptions,
  averaged: ReadonlySet<number>,
): ScoreGroup[] {
  const groups =
    numbers.length > MOST_NUMBER_COLUMNS
      ? []
      : groupRepeats(all, numbers).filter(({ columns }) => columns.length > 1);
  const groupNamed = (name: string) =>
    positionOf(all.table, name) < 0 ? groups.find((group) => sameHeader(group.name, name)) : undefined;
  const names = rejoined(
    listOf(options.valueColumn),
    (name) => positionOf(all.table, name) >= 0 || groupNamed(name) !== undefined,
  );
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
  const groups = groupRepeats(all, numbers);
  const named = groups.map((group) => {
    let means: Point[] | undefined;
    return {
      group,
      name: group.name === REPEATS ? 'score' : group.name,
      means: () => (means ??= all.means(group.columns, n)),
    };
  });
  const summaries = new Set(summariesAmong(named).map(({ group }) => group));
  const repeated = named.filter(({ group }) => group.columns.length > 1).map(({ name }) => labelOf(name));
  const isMeanOfRepeats = ({ name, columns }: ScoreGroup) => {
    const { statistic, base, split } = labelOf(name);
    const isMiddle = statistic === 'mean' || statistic === 'median';
    return (
      isMiddle &&
      columns.length === 1 &&
      repeated.some((label) => label.base === base && (label.split === split || label.split === undefined))
    );
  };
  return groups.filter((group) => !summaries.has(group) && !isMeanOfRepeats(group));
}

export const byRank = (groups: readonly ScoreGroup[]) =>
  groups.toSorted((a, b) => rankOf(a.name) - rankOf(b.name));
export const choiceOf = (groups: readonly ScoreGroup[]): CurveOptions => ({
  valueColumn: groups.map(({ name }) => name),
});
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
  return all.ask(
    `${namesOf(rivals)} could each be the score.`,
    byRank(rivals).map((group) => choiceOf([group])),
  );
}

/** Without a column of types each score is a type, unless they are different measures of the same models. */
export function refuseMixedScores(all: Columns, scores: readonly ScoreGroup[], n: number): void {
  if (scores.length < 2) return;
  const variants = variantsAmong(scores.map(({ name }) => name));
  const namesMeasure = ({ name }: ScoreGroup) => name === REPEATS || isMeasure(labelOf(name));
  const models = scores.filter((group) => !namesMeasure(group));
  const small = scores.filter(({ columns }) => all.means(columns, n).every(([, value]) => value <= 1));
  if (variants || models.length < scores.length) {
    // Beside a metric between 0 and 1, other columns of larger numbers are counts or settings.
    const hasMetric = small.some(
      ({ name }) => name === REPEATS || labelOf(name).metric !== '' || labelOf(name).split !== undefined,
    );
    const likely = hasMetric
      ? scores.filter(
          (group) => labelOf(group.name).metric !== '' || namesMeasure(group) || small.includes(group),
        )
      : scores;
    const likelyOf = (names: readonly string[]) =>
      choiceOf(likely.filter(({ name }) => names.includes(name)));
    const each = byRank(likely).map((group) => choiceOf([group]));
    const asTypes =
      models.length > 1 && !variants && likely.length === scores.length ? [choiceOf(models)] : [];
    all.ask(`${namesOf(scores)} look like different measures of a model, not like types.`, [
      ...(variants ?? []).map(likelyOf).filter(({ valueColumn }) => valueColumn?.length),
      ...asTypes,
      ...each,
    ]);
  }
  const large = scores.filter((group) => !small.includes(group));
  const areErrors = scores.every(({ columns }) => trendOf(all.means(columns, n)).fall > 0);
  if (small.length > 0 && large.length > 0 && !areErrors) {
    all.ask(`${namesOf(large)} and ${namesOf(small)} are not on one scale, so they cannot all be scores.`, [
      choiceOf(small),
      choiceOf(large),
      choiceOf(scores),
    ]);
  }
}
