import type { Market } from '../market/market.js';
import { WALKS_AWAY } from '../market/purchase.js';
import { shareAbove, thresholdsOf, type Crowd } from '../market/varied.js';
import { sum } from '../market/weights.js';
import type { Quoted } from './history.js';

/** The share of buyers who choose at random. Without them, one odd sale would rule out every demand. */
export const SLIPS = 0.001;

/** Far enough above the least double for one more chance to be multiplied in. */
const LEAST_PRODUCT = 1e-250;

/** The chance of one of a list's outcomes, once slips are counted. */
export function withSlips(chance: number, steps: number): number {
  return (1 - SLIPS) * chance + SLIPS / (steps + 1);
}

/** Buyers whose factors must lie between two thresholds. */
interface Between {
  readonly from: number;
  readonly to: number;
  readonly steps: number;
  readonly count: number;
}

/** A history, in the form in which a demand is quickly judged by it. */
export class Likelihood {
  readonly quotes: number;
  /** By type: how many quotes are known to be hers. */
  readonly known: readonly number[];
  /** For each list that has any: its lost quotes of unknown type. */
  readonly lost: readonly number[];
  readonly #between: readonly Between[][];
  /** By type, and then like `lost`: the factor below which she walks away. */
  readonly #first: readonly Float64Array[];
  readonly #steps: readonly number[];

  constructor({ types }: Market, lists: readonly Quoted[]) {
    const untyped = ({ outcomes }: Quoted) => outcomes.find(({ type }) => type === undefined)?.count ?? 0;
    const withLost = lists.filter((quoted) => untyped(quoted) > 0);
    this.lost = withLost.map(untyped);
    this.#steps = withLost.map(({ steps }) => steps.length);
    this.#first = types.map(({ value }) =>
      Float64Array.from(withLost, ({ steps }) => thresholdsOf(value, steps)[0]),
    );
    this.#between = types.map(({ value }, type) => lists.flatMap((quoted) => between(quoted, type, value)));
    this.known = this.#between.map((own) => sum(own.map(({ count }) => count)));
    this.quotes = sum(this.known) + sum(this.lost);
  }

  /** How many chances it takes to judge every type once. */
  get work(): number {
    return sum(this.#between.map((own) => own.length + this.lost.length));
  }

  /** The log chance of what this type's known buyers did, given their type. */
  ofKnown(type: number, crowd: Crowd): number {
    let total = 0;
    for (const { from, to, steps, count } of this.#between[type])
      total += count * Math.log(withSlips(shareAbove(from, crowd) - shareAbove(to, crowd), steps));
    return total;
  }

  /** Fills in, like `lost`, the chance that this type walks away. Returns her chance to buy from those lists. */
  walking(type: number, crowd: Crowd, chances: Float64Array): number {
    const first = this.#first[type];
    let buying = SLIPS;
    for (let list = 0; list < first.length; list++) {
      chances[list] = withSlips(1 - shareAbove(first[list], crowd), this.#steps[list]);
      buying += 1 - chances[list];
    }
    return buying;
  }

  /** The log chance of the lost quotes of unknown type, given the chance of one on each list. */
  ofLost(chances: Float64Array): number {
    let total = 0;
    // Where each quote has a list of its own, logarithms would take most of the time.
    let product = 1;
    for (let list = 0; list < chances.length; list++) {
      if (this.lost[list] === 1 && product > LEAST_PRODUCT) product *= chances[list];
      else if (this.lost[list] > 1) total += this.lost[list] * Math.log(chances[list]);
      else {
        total += Math.log(product);
        product = chances[list];
      }
    }
    return total + Math.log(product);
  }
}

function between({ steps, outcomes }: Quoted, type: number, value: (amount: number) => number): Between[] {
  const own = outcomes.filter((outcome) => outcome.type === type);
  const thresholds = own.length > 0 ? thresholdsOf(value, steps) : [];
  return own.map(({ step, count }) => ({
    from: step === WALKS_AWAY ? -Infinity : thresholds[step],
    to: thresholds[step + 1] ?? Infinity,
    steps: steps.length,
    count,
  }));
}
