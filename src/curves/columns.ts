import { averaged, type Point } from '../market/valuation.js';
import { quote, quoteAll, suggest } from '../support/text.js';
import type { Row } from '../tables/grid.js';
import { holdsNumber, isMissing, roughValue } from '../tables/numbers.js';
import type { ReadingNotes } from './notes.js';
import type { CurveOptions } from './options.js';
import { Question } from './question.js';
import type { Attempt, Table } from './types.js';
import { sameHeader } from './words.js';

/** Items with the same key, in order of first appearance. */
export function groupsOf<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Some rows of a table, with what is known of each column in them. */
export class Columns implements Attempt {
  readonly table: Table;
  readonly options: CurveOptions;
  readonly notes: ReadingNotes;
  /** The columns that hold anything. */
  readonly used: readonly number[];
  readonly #withNumbers: ReadonlySet<number>;
  readonly #distinct: string[][] = [];
  readonly #repeated: Partial<Record<string, Row[][]>> = {};

  constructor(
    { table, options, notes }: Attempt,
    readonly rows: readonly Row[],
  ) {
    this.table = table;
    this.options = options;
    this.notes = notes;
    this.used = [...table.columns.keys()].filter((c) => rows.some(({ cells }) => !isMissing(cells[c])));
    this.#withNumbers = new Set(this.used.filter((c) => rows.some(({ cells }) => holdsNumber(cells[c]))));
  }

  name(column: number): string {
    return this.table.columns[column].name;
  }

  quoted(columns: readonly number[]): string {
    return quoteAll(columns.map((c) => this.name(c)));
  }

  /** Its cells that are not blank, each once, in order. */
  distinct(column: number): string[] {
    return (this.#distinct[column] ??= [...kindsIn(this.rows, column)]);
  }

  /** Whether any cell is a number. A mistyped one must not turn a column of scores into names. */
  hasNumbers(column: number): boolean {
    return this.#withNumbers.has(column);
  }

  /** The mean of these columns at each size, over all rows. */
  means(columns: readonly number[], n: number): Point[] {
    const points = this.rows.flatMap(({ cells }) =>
      columns.map((c): Point => [roughValue(cells[n]), roughValue(cells[c])]),
    );
    return averaged(points.filter(([, value]) => Number.isFinite(value)));
  }

  /** The groups of two or more rows that agree in these columns. */
  repeatedIn(keys: readonly number[]): Row[][] {
    const groups = () => groupsOf(this.rows, ({ cells }) => keys.map((c) => cells[c]).join('\n')).values();
    return (this.#repeated[keys.join()] ??= [...groups()].filter(({ length }) => length > 1));
  }

  ask(problem: string, choices: readonly CurveOptions[] = []): never {
    throw new Question(`${this.table.place}: ${problem}`, choices);
  }
}

export function kindsIn(rows: readonly Row[], column: number): Set<string> {
  const kinds = new Set<string>();
  for (const { cells } of rows) if (cells[column]) kinds.add(cells[column]);
  return kinds;
}

/** The position of the column that an option names, in any case or spacing, or -1. */
export function positionOf({ columns }: Table, name: string): number {
  const exact = columns.findIndex((column) => column.name === name);
  return exact >= 0
    ? exact
    : columns.findIndex((column) => sameHeader(column.name, name) || sameHeader(column.alias ?? '', name));
}

/** The same, but a name that is no column is a question. `without` are the options without that name. */
export function findColumn(table: Table, name: string, without: CurveOptions): number {
  const position = positionOf(table, name);
  if (position >= 0) return position;
  const names = table.columns.map((column) => column.name);
  throw new Question(`${table.place}: no column is named ${quote(name)}. ${suggest(name, names)}`, [without]);
}

/** A flag's list is cut at commas, also at those inside a name. This joins such names again. */
export function rejoined(given: readonly string[], isKnown: (name: string) => boolean): string[] {
  const names: string[] = [];
  for (let from = 0; from < given.length;) {
    let to = from + 1;
    while (to <= given.length && !isKnown(given.slice(from, to).join(', '))) to++;
    if (to > given.length) to = from + 1;
    names.push(given.slice(from, to).join(', '));
    from = to;
  }
  return names;
}
