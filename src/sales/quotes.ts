import { History, tally, type Quoted } from '../inference/history.js';
import type { Step } from '../market/steps.js';
import { LIMITS } from '../support/limits.js';
import { csvText, grouped, plural, quote, suggest } from '../support/text.js';
import { tidy } from '../tables/grid.js';
import type { Fail } from './numbers.js';

/** What a sales file is read against. */
export interface SalesContext {
  /** The market's types, in order. */
  readonly names: readonly string[];
  readonly size: number;
  readonly currency?: string;
  /** The amount of each tier, by the name of its column. */
  readonly tierColumns?: Readonly<Record<string, number>>;
  readonly onNote?: (note: string) => void;
}

/** Prices are in money. */
export interface Sales {
  readonly lists: Quoted[];
  /** The list that was quoted last. */
  readonly current: readonly Step[];
}

/** A name without what people vary in typing it. */
export const keyOf = (name: string) => tidy(name.replaceAll('_', ' ')).toLowerCase();

/** A type's position. Case counts only where two types differ in nothing else. */
export function typeNamed(name: string, names: readonly string[], fail: Fail): number {
  if (names.includes(name)) return names.indexOf(name);
  const alike = names.filter((known) => keyOf(known) === keyOf(name) || csvText(known) === name);
  if (alike.length === 1) return names.indexOf(alike[0]);
  return fail(`the market has no type ${quote(name)}. ${suggest(name, names)}`);
}

/** A history that refuses to grow past the limits. */
export class Quotes {
  readonly #history = new History();
  #count = 0;

  constructor(
    private readonly types: number,
    private readonly fail: Fail,
  ) {}

  get lists(): Quoted[] {
    return this.#history.lists;
  }

  of(steps: readonly Step[]): Quoted {
    const quoted = this.#history.of(steps);
    const most = Math.min(LIMITS.lists, Math.floor(LIMITS.listsTimesTypes / this.types));
    if (this.#history.listCount <= most) return quoted;
    const reason = ` for ${plural(this.types, 'type')} (lists times types may be ${grouped(LIMITS.listsTimesTypes)})`;
    return this.fail(
      `the history has over ${grouped(most)} different price lists, the limit${most < LIMITS.lists ? reason : ''}. Use a shorter one.`,
    );
  }

  add(quoted: Quoted, type: number | undefined, step: number, count = 1): void {
    this.#count += count;
    if (this.#count > LIMITS.quotes)
      this.fail(`the history has over ${grouped(LIMITS.quotes)} quotes, the limit. Use a shorter one.`);
    tally(quoted, type, step, count);
  }
}
