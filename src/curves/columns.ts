import { averaged, type Point } from '../market/valuation.js';
import { quote, quoteAll, suggest } from '../support/text.js';
import type { Row } from '../tables/grid.js';
import { holdsNumber, isMissing, roughValue } from '../tables/numbers.js';
import type { CurveOptions } from './options.js';
import { Question } from './question.js';
import type { Table } from './types.js';
import { sameHeader } from './words.js';

/** Some rows of a table, with what is known of each column in them. */
export class Columns {
  /** The columns that hold anything. */
  readonly used: readonly number[];
  readonly #distinct = new Map<number, string[]>();
  readonly #isNumbers = new Map<number, boolean>();

  constructor(
    readonly table: Table,
    readonly rows: readonly Row[],
  ) {
    this.used = [...table.columns.keys()].filter((c) => rows.some(({ cells }) => !isMissing(cells[c])));
  }

  name(column: number): string {
    return this.table.columns[column].name;
  }

  quoted(columns: readonly number[]): string {
    return quoteAll(columns.map((c) => this.name(c)));
  }

  /** Its cells that are not blank, each once, in order. */
  distinct(column: number): string[] {
    if (!this.#distinct.has(column))
      this.#distinct.set(column, [...new Set(this.rows.map(({ cells }) => cells[column]))].filter(Boolean));
    return this.#distinct.get(column) as string[];
  }

  /** Whether any cell is a number. A mistyped one must not turn a column of scores into names. */
  hasNumbers(column: number): boolean {
    if (!this.#isNumbers.has(column))
      this.#isNumbers.set(
        column,
        this.rows.some(({ cells }) => holdsNumber(cells[column])),
      );
    return this.#isNumbers.get(column) as boolean;
  }

  /** The mean of these columns at each size, over all rows. */
  means(columns: readonly number[], n: number): Point[] {
    const points = this.rows.flatMap(({ cells }) =>
      columns.map((c): Point => [roughValue(cells[n]), roughValue(cells[c])]),
    );
    return averaged(points.filter(([, value]) => Number.isFinite(value)));
  }

  /** The rows that agree in these columns, in groups. */
  groupedBy(keys: readonly number[]): Row[][] {
    const groups = new Map<string, Row[]>();
    for (const row of this.rows) {
      const key = keys.map((c) => row.cells[c]).join('\n');
      const group = groups.get(key);
      if (group) group.push(row);
      else groups.set(key, [row]);
    }
    return [...groups.values()];
  }

  ask(problem: string, choices: readonly CurveOptions[] = []): never {
    throw new Question(`${this.table.place}: ${problem}`, choices);
  }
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
  const cure = suggest(
    name,
    table.columns.map((column) => column.name),
  );
  throw new Question(`${table.place}: no column is named ${quote(name)}. ${cure}`, [without]);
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
