import { LIMITS } from '../support/limits.js';
import { grouped, quote, quoteAll } from '../support/text.js';
import type { ReadingNotes } from './notes.js';
import type { CurveOptions } from './options.js';
import { Question } from './question.js';
import { joined, meansOf } from './series.js';
import { summariesAmong, variantsAmong } from './summaries.js';
import type { Layout, Series, Table } from './types.js';
import { withoutRepeat, wordsOf } from './words.js';

/** Past this, not even repeats can bring the names down to the limit on types. */
const MOST_NAMES = 64 * LIMITS.types;
const EXAMPLE_TYPES = 3;

/** The options that keep only the named types. */
export type Only = (names: readonly string[]) => CurveOptions;

export function onlyTypes(
  given: readonly Series[],
  table: Table,
  { type, scores }: Layout,
  options: CurveOptions,
): Only {
  return (names) => {
    const wanted = new Set(names);
    const isWanted = ({ name }: Series) => wanted.has(name) || wanted.has(withoutRepeat(name));
    if (type === undefined)
      return { valueColumn: scores.filter((_, k) => given[k] && isWanted(given[k])).map(({ name }) => name) };
    return {
      where: { ...options.where, [table.columns[type].name]: given.filter(isWanted).map(({ name }) => name) },
    };
  };
}

/** Decides which of the names that the file gives are types of their own. */
export function typesAmong(
  given: readonly Series[],
  table: Table,
  layout: Layout,
  options: CurveOptions,
  notes: ReadingNotes,
): readonly Series[] {
  const areRows = layout.type !== undefined;
  const only = onlyTypes(given, table, layout, options);
  let series = given;
  if (options.names !== 'keep' && series.length <= MOST_NAMES) {
    if (areRows) series = withoutSummaries(withRepeatsJoined(series, notes), notes);
    const variants = areRows && variantsAmong(series.map(({ name }) => name));
    // Whoever names a column of "train" and "test" as the type means it.
    if (variants && !(options.typeColumn !== undefined && variants.every(({ length }) => length === 1))) {
      const problem = `${quoteAll(
        series.map(({ name }) => name),
        6,
      )} look like different measures of a model, not like types.`;
      throw new Question(`${table.place}: ${problem}`, [...variants.map(only), { names: 'keep' }]);
    }
    series = withSpellingsJoined(series, table, options, notes);
  }
  if (series.length > LIMITS.types) {
    const example = only(series.slice(0, EXAMPLE_TYPES).map(({ name }) => name));
    throw new Question(
      `${table.place}: there are ${grouped(series.length)} types, and the limit is ${LIMITS.types}. Keep only some.`,
      [example],
    );
  }
  for (const { name, scores } of series) {
    const others = series.filter((other) => other.scores.size > 0).map((other) => other.name);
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
  return series;
}

function groupedBy(series: readonly Series[], keyOf: (name: string) => string): Map<string, Series[]> {
  const groups = new Map<string, Series[]>();
  for (const each of series) groups.set(keyOf(each.name), [...(groups.get(keyOf(each.name)) ?? []), each]);
  return groups;
}

/** "oak_run1" and "oak_run2" are one type. */
function withRepeatsJoined(series: readonly Series[], notes: ReadingNotes): Series[] {
  const groups = groupedBy(series, (name) => withoutRepeat(name) || name);
  const repeated = [...groups.values()].filter(({ length }) => length > 1).flat();
  if (repeated.length > 0)
    notes.remarks.push(
      `${quoteAll(
        repeated.map(({ name }) => name),
        4,
      )} were taken as repeats.`,
    );
  return [...groups].map(([name, group]) => (group.length > 1 ? joined(name, group) : group[0]));
}

function withoutSummaries(series: readonly Series[], notes: ReadingNotes): Series[] {
  const named = series.map((each) => ({ name: each.name, means: () => meansOf(each) }));
  const summaries = summariesAmong(named, true).map(({ name }) => name);
  notes.leaveAside('summary row', summaries);
  return series.filter(({ name }) => !summaries.includes(name));
}

/** "Oak" and "oak" may be one type that was typed twice, if each has sizes that the other lacks. */
function withSpellingsJoined(
  series: readonly Series[],
  table: Table,
  options: CurveOptions,
  notes: ReadingNotes,
): Series[] {
  const groups = [...groupedBy(series, (name) => wordsOf(name).join('') || name).values()];
  const hasOwnSize = (a: Series, b: Series) => [...a.scores.keys()].some((size) => !b.scores.has(size));
  const fillGaps = (group: readonly Series[]) =>
    group.some((a) => group.some((b) => hasOwnSize(a, b) && hasOwnSize(b, a)));
  if (options.names === 'merge') {
    return groups.map((group) => {
      if (group.length === 1) return group[0];
      notes.remarks.push(`${quoteAll(group.map(({ name }) => name))} were taken as one type.`);
      return joined(group[0].name, group);
    });
  }
  const doubtful = groups.find(fillGaps);
  if (!doubtful) return [...series];
  throw new Question(
    `${table.place}: ${quoteAll(doubtful.map(({ name }) => name))} differ only in case or punctuation, and fill each other's gaps. Are they one type?`,
    [{ names: 'merge' }, { names: 'keep' }],
  );
}
