import { LIMITS } from '../support/limits.js';
import { grouped, quote, quoteAll } from '../support/text.js';
import { groupsOf } from './columns.js';
import { flagsOf, listOf, type CurveOptions } from './options.js';
import { Question } from './question.js';
import { joined, meansOf } from './series.js';
import { summariesAmong, variantsAmong } from './summaries.js';
import type { Layout, Series } from './types.js';
import { withoutRepeat, wordsOf } from './words.js';

/** Past this, not even repeats can bring the names down to the limit on types. */
const MOST_NAMES = 64 * LIMITS.types;
const EXAMPLE_TYPES = 3;

const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

/** The options that keep only the named types. */
export type Only = (names: readonly string[]) => CurveOptions;

export function onlyTypes(given: readonly Series[], { table, options, type, scores }: Layout): Only {
  return (names) => {
    const wanted = new Set(names);
    const isWanted = ({ name }: Series) => wanted.has(name) || wanted.has(withoutRepeat(name));
    if (type === undefined)
      return { valueColumn: namesOf(scores.filter((_, k) => given[k] && isWanted(given[k]))) };
    return { where: { ...options.where, [table.columns[type].name]: namesOf(given.filter(isWanted)) } };
  };
}

/** Decides which of the names that the file gives are types of their own. */
export function typesAmong(given: readonly Series[], layout: Layout, only: Only): readonly Series[] {
  const { table, options } = layout;
  let series = given;
  if (options.names !== 'keep' && series.length <= MOST_NAMES) {
    if (layout.type !== undefined) series = typesInRows(series, layout, only);
    series = withSpellingsJoined(series, layout);
  }
  if (series.length > LIMITS.types) {
    const problem = `there are ${grouped(series.length)} types, and the limit is ${LIMITS.types}. Keep only some.`;
    throw new Question(`${table.place}: ${problem}`, [only(namesOf(series.slice(0, EXAMPLE_TYPES)))]);
  }
  const others = namesOf(series.filter(({ scores }) => scores.size > 0));
  for (const { name, scores } of series) {
    if (scores.size === 0) {
      throw new Question(
        `${table.place}: ${quote(name)} has no score above n = 0. Add one, or remove it.`,
        others.length > 0 ? [only(others)] : [],
      );
    }
    if (scores.size > LIMITS.pointsPerType) {
      throw new Question(
        `${table.place}: ${quote(name)} has over ${grouped(LIMITS.pointsPerType)} sizes, the limit. Thin them out.`,
      );
    }
  }
  noteSingleSizes(series, layout);
  return series;
}

/** A model that was named anew at each size looks like several types of one point. */
function noteSingleSizes(series: readonly Series[], { table, options, notes, type }: Layout): void {
  const sizes = new Set(series.map(({ scores }) => [...scores.keys()][0]));
  if (type === undefined || sizes.size < 2 || series.some(({ scores }) => scores.size > 1)) return;
  const average = [...listOf(options.average), table.columns[type].name];
  const flags = flagsOf({ ...options, typeColumn: undefined, average });
  notes.remarks.push(`Each type has only one size. To read them as one curve, use: ${flags}`);
}

/** "oak_run1" and "oak_run2" are one type, "Average" is none, and "oak_train" beside "oak_test" is a question. */
function typesInRows(given: readonly Series[], { table, options, notes }: Layout, only: Only): Series[] {
  const groups = groupsOf(given, ({ name }) => withoutRepeat(name) || name);
  const repeated = [...groups.values()].filter(({ length }) => length > 1).flat();
  if (repeated.length > 0) notes.remarks.push(`${quoteAll(namesOf(repeated), 4)} were taken as repeats.`);
  const all = [...groups].map(([name, group]) => (group.length > 1 ? joined(name, group) : group[0]));
  const named = all.map((each) => ({ name: each.name, means: () => meansOf(each) }));
  const summaries = namesOf(summariesAmong(named, true));
  notes.leaveAside('summary row', summaries);
  const series = all.filter(({ name }) => !summaries.includes(name));
  const variants = variantsAmong(namesOf(series));
  // Whoever names a column of "train" and "test" as the type means it.
  if (!variants || (options.typeColumn && variants.every(({ length }) => length === 1))) return series;
  const problem = `${quoteAll(namesOf(series), 6)} look like different measures of a model, not like types.`;
  throw new Question(`${table.place}: ${problem}`, [...variants.map(only), { names: 'keep' }]);
}

/** "Oak" and "oak" may be one type that was typed twice, if each has sizes that the other lacks. */
function withSpellingsJoined(series: readonly Series[], { table, options, notes }: Layout): Series[] {
  const groups = [...groupsOf(series, ({ name }) => wordsOf(name).join('') || name).values()];
  const hasOwnSize = (a: Series, b: Series) => [...a.scores.keys()].some((size) => !b.scores.has(size));
  const fillGaps = (group: readonly Series[]) =>
    group.some((a) => group.some((b) => hasOwnSize(a, b) && hasOwnSize(b, a)));
  if (options.names === 'merge') {
    return groups.map((group) => {
      if (group.length === 1) return group[0];
      notes.remarks.push(`${quoteAll(namesOf(group))} were taken as one type.`);
      return joined(group[0].name, group);
    });
  }
  const doubtful = groups.find(fillGaps);
  if (!doubtful) return [...series];
  throw new Question(
    `${table.place}: ${quoteAll(namesOf(doubtful))} differ only in case or punctuation, and fill each other's gaps. Are they one type?`,
    [{ names: 'merge' }, { names: 'keep' }],
  );
}
