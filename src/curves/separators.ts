import { quote, quoteAll } from '../support/text.js';
import type { Columns } from './columns.js';
import type { Row } from '../tables/grid.js';
import { roughValue } from '../tables/numbers.js';
import type { CurveOptions } from './options.js';
import { isMeasure, isScoreHeader, labelOf, rankOf } from './words.js';

// Rows that another column tells apart are not one curve: averaging them, or joining them, would be a guess.

const MOST_KINDS_SHOWN = 6;
const MOST_MEASURES = 100;
/** Such a column says what was measured, or on what, whichever sizes its kinds have. */
const KIND_HEADER = /^(data.?set|task|corpus|metric|measure|split|set|subset)(.?name)?$/i;

const kindsIn = (rows: readonly Row[], column: number) =>
  new Set(rows.map(({ cells }) => cells[column]).filter(Boolean));

/** Columns of numbers that hold a setting, such as a learning rate: every size is measured at the same few values. */
export function settingsAmong(all: Columns, numbers: readonly number[], keys: readonly number[]): number[] {
  const groups = all.groupedBy(keys).filter(({ length }) => length > 1);
  if (groups.length < 2) return [];
  return numbers.filter((c) => {
    if (isScoreHeader(all.name(c))) return false;
    const kinds = all.distinct(c).length;
    return kinds > 1 && groups.filter((group) => kindsIn(group, c).size === kinds).length > groups.length / 2;
  });
}

export class Separators {
  readonly #repeated: Row[][];

  /** Rows are of one curve if they agree in `types`, which has one column or none. */
  constructor(
    private readonly all: Columns,
    private readonly n: number,
    private readonly types: readonly number[],
    private readonly scores: readonly number[],
  ) {
    this.#repeated = all.groupedBy([n, ...types]).filter(({ length }) => length > 1);
  }

  /** Whether a column sorts the rows of one type into kinds. One that is new in every row, as a time is, does not. */
  tellsApart(column: number): boolean {
    const { all } = this;
    const kinds = all.distinct(column);
    if (kinds.length < 2) return false;
    const isText = !all.hasNumbers(column);
    const isMeasured = (row: Row) => this.scores.some((c) => row.cells[c] !== '');
    const clashes = (group: Row[]) =>
      this.scores.some(
        (c) =>
          kindsIn(
            group.filter(({ cells }) => cells[c] !== ''),
            column,
          ).size > 1,
      );
    if (this.#repeated.some(clashes)) {
      const recurs = kinds.length <= Math.max(2, all.rows.length / 2);
      return recurs || (isText && (kinds.length < all.rows.length || kinds.some((kind) => !/\d/.test(kind))));
    }
    if (!isText || kinds.length === all.rows.length) return false;
    return all.groupedBy(this.types).some((rows) => this.#areSeveralCurves(rows.filter(isMeasured), column));
  }

  /** With no size in common, kinds are still apart if their name says so, or if taking turns makes the curve zigzag. */
  #areSeveralCurves(rows: readonly Row[], column: number): boolean {
    const { all, n, scores } = this;
    const count = kindsIn(rows, column).size;
    const isShared = scores.some(
      (c) =>
        kindsIn(
          rows.filter(({ cells }) => cells[c] !== ''),
          column,
        ).size > 1,
    );
    if (count < 2 || count === rows.length || !isShared) return false;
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

  ask(column: number, options: CurveOptions): never {
    const { all } = this;
    const name = all.name(column);
    const kinds = all.distinct(column);
    const areMeasures = namesMeasures(kinds);
    const types = this.types.filter((c) => all.distinct(c).length > 1).map((c) => all.name(c));
    const asType =
      this.scores.length === 1 && !areMeasures ? [{ typeColumn: [...types, name].join(',') }] : [];
    const ordered = areMeasures ? kinds.toSorted((a, b) => rankOf(a) - rankOf(b)) : kinds;
    const kept = ordered
      .slice(0, MOST_KINDS_SHOWN)
      .map((kind) => ({ where: { ...options.where, [name]: kind } }));
    const averaged = areMeasures ? [] : [{ average: [options.average ?? [], name].flat() }];
    const what = all.table.columns[column].isTitle ? 'their title' : quote(name);
    return all.ask(`the rows of one curve differ in ${what} (${quoteAll(kinds, MOST_KINDS_SHOWN)}).`, [
      ...(types.length === 0 ? [...asType, ...kept.slice(0, 2)] : [...kept.slice(0, 2), ...asType]),
      ...averaged,
      ...kept.slice(2),
    ]);
  }
}

/** Whether these are splits or metrics, such as "train" and "test", and so no names of buyers. */
export function namesMeasures(kinds: readonly string[]): boolean {
  return (
    kinds.length <= MOST_MEASURES &&
    kinds.filter((kind) => isMeasure(labelOf(kind))).length > kinds.length / 2
  );
}
