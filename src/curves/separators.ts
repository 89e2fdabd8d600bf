import { quote, quoteAll } from '../support/text.js';
import { groupsOf, kindsIn, type Columns } from './columns.js';
import type { Row } from '../tables/grid.js';
import { roughValue } from '../tables/numbers.js';
import { isMeasure, isScoreHeader, labelOf, rankOf } from './words.js';

// Rows that another column tells apart are not one curve: averaging them, or joining them, would be a guess.

const MOST_KINDS_SHOWN = 6;
const MOST_MEASURES = 100;
/** Repeats differ by less than this share of the range of the scores. */
const NOISE = 0.25;
/** Such a column says what was measured, or on what, whichever sizes its kinds have. */
const KIND_HEADER = /^(data.?set|task|corpus|metric|measure|split|set|subset)(.?name)?$/i;

/** Columns of numbers that hold a setting, such as a learning rate: every size is measured at the same few values. */
export function settingsAmong(all: Columns, numbers: readonly number[], keys: readonly number[]): number[] {
  return numbers.filter((c) => {
    const groups = isScoreHeader(all.name(c)) ? [] : all.repeatedIn(keys);
    if (groups.length < 2) return false;
    const kinds = all.distinct(c).length;
    return kinds > 1 && groups.filter((group) => kindsIn(group, c).size === kinds).length > groups.length / 2;
  });
}

export class Separators {
  /** Rows are of one curve if they agree in `types`, which has one column or none. */
  constructor(
    private readonly all: Columns,
    private readonly n: number,
    private readonly types: readonly number[],
    private readonly scores: readonly number[],
  ) {}

  /** Whether a column sorts the rows of one type into kinds. One that is new in every row, as a time is, does not. */
  tellsApart(column: number): boolean {
    const { all } = this;
    const kinds = all.distinct(column);
    if (kinds.length < 2) return false;
    const isText = !all.hasNumbers(column);
    if (all.repeatedIn([this.n, ...this.types]).some((rows) => this.#differIn(rows, column))) {
      const recurs = kinds.length <= Math.max(2, all.rows.length / 2);
      return recurs || (isText && (kinds.length < all.rows.length || kinds.some((kind) => !/\d/.test(kind))));
    }
    if (!isText || kinds.length === all.rows.length) return false;
    const measured = all.rows.filter(({ cells }) => this.scores.some((c) => cells[c] !== ''));
    const curves = groupsOf(measured, ({ cells }) => cells[this.types[0]] ?? '');
    return [...curves.values()].some((rows) => this.#areSeveralCurves(rows, column));
  }

  #differIn(rows: readonly Row[], column: number): boolean {
    const scoredIn = (c: number) => rows.filter(({ cells }) => cells[c] !== '');
    return this.scores.some((c) => kindsIn(scoredIn(c), column).size > 1);
  }

  /** With no size in common, kinds are still apart if their name says so, or if taking turns makes the curve zigzag. */
  #areSeveralCurves(rows: readonly Row[], column: number): boolean {
    const { all, n, scores } = this;
    const count = kindsIn(rows, column).size;
    if (count === rows.length || !this.#differIn(rows, column)) return false;
    if (KIND_HEADER.test(all.name(column))) return true;
    const sorted = rows.toSorted((a, b) => roughValue(a.cells[n]) - roughValue(b.cells[n]));
    const turns = sorted
      .slice(1)
      .flatMap((row, k) => (row.cells[column] === sorted[k].cells[column] ? [] : [[sorted[k], row]]));
    const dips = turns.some(([before, after]) =>
      scores.some((c) => roughValue(after.cells[c]) < roughValue(before.cells[c])),
    );
    return turns.length >= count && (dips || all.table.columns[column].isTitle === true);
  }

  /** Whether a column holds whole numbers that hardly move the scores, as seeds under any name do. */
  #numbersRuns(column: number): boolean {
    const rangeOf = (rows: readonly Row[]) => {
      const scores = rows.map(({ cells }) => roughValue(cells[this.scores[0]])).filter(Number.isFinite);
      return scores.sort((a, b) => a - b)[scores.length - 1] - scores[0] || 0;
    };
    const noise = NOISE * rangeOf(this.all.rows);
    const areClose = this.all.repeatedIn([this.n, ...this.types]).every((rows) => rangeOf(rows) <= noise);
    return areClose && this.all.distinct(column).every((cell) => /^\d+$/.test(cell));
  }

  /** Asks about the first of these columns that tells the rows of one curve apart. */
  refuse(suspects: readonly number[]): void {
    const { all } = this;
    const column = suspects.find((c) => !this.types.includes(c) && this.tellsApart(c));
    if (column === undefined) return;
    const name = all.name(column);
    const kinds = all.distinct(column);
    const what = all.table.columns[column].isTitle ? 'their title' : quote(name);
    const problem = `the rows of one curve differ in ${what} (${quoteAll(kinds, MOST_KINDS_SHOWN)}).`;
    const only = (ordered: string[]) =>
      ordered.slice(0, MOST_KINDS_SHOWN).map((kind) => ({ where: { ...all.options.where, [name]: kind } }));
    if (namesMeasures(kinds)) all.ask(problem, only(kinds.toSorted((a, b) => rankOf(a) - rankOf(b))));
    const types = this.types.filter((c) => all.distinct(c).length > 1).map((c) => all.name(c));
    const asType = { typeColumn: [...types, name].join(',') };
    const asRepeats = { average: [all.options.average ?? [], name].flat() };
    const [first, second, ...rest] = only(kinds);
    const choices =
      types.length === 0 && this.scores.length === 1 ? [asType, first, second] : [first, second, asType];
    all.ask(problem, this.#numbersRuns(column) ? [asRepeats, ...choices] : [...choices, asRepeats, ...rest]);
  }
}

/** Whether these are splits or metrics, such as "train" and "test", and so no names of buyers. */
export function namesMeasures(kinds: readonly string[]): boolean {
  if (kinds.length < 2 || kinds.length > MOST_MEASURES) return false;
  return kinds.filter((kind) => isMeasure(labelOf(kind))).length > kinds.length / 2;
}
