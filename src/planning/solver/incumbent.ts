import { chooseStep, WALKS_AWAY } from '../../market/purchase.js';
import type { Step } from '../../market/steps.js';
import type { Domain, Knot } from './domain.js';
import { pricingWork } from './work.js';

/** A smaller gain is rounding noise, and does not replace the incumbent. */
const LEAST_GAIN = 1e-14;
/** Local search asks more of a move, so that it does not chase ties. */
const LEAST_MOVE_GAIN = 1e-12;

/**
 * The incumbent is the best real curve found so far, which a node's bound has to beat. It turns any choice
 * of amounts, feasible or not, into a real curve.
 */
export class Incumbent {
  revenue: number;
  steps: readonly Step[] = [];
  work = 0;
  readonly #weights: readonly number[];
  /** The types, by the amount that they are sold. */
  readonly #order: number[];
  /** The steps of the curve at hand, reused from call to call. */
  readonly #knots: Knot[] = [];
  readonly #prices: Float64Array;
  readonly #utilities: Float64Array;

  /** Only a curve that earns more than `known` is kept. */
  constructor(weights: readonly number[], known: number) {
    this.revenue = known;
    this.#weights = weights;
    this.#order = weights.map((_, type) => type);
    this.#prices = new Float64Array(weights.length);
    this.#utilities = new Float64Array(weights.length);
  }

  /** Prices the amounts, keeps the curve if it is the best yet, and returns what it earns. */
  consider(sold: readonly Knot[]): number {
    this.#sortTypes(sold);
    const count = this.#price(sold);
    const revenue = this.#revenueOf(count);
    this.work += pricingWork(sold.length, count);
    if (revenue > this.revenue + LEAST_GAIN) {
      this.revenue = revenue;
      this.steps = this.#knots
        .slice(0, count)
        .map(({ amount }, k) => ({ upTo: amount, price: this.#prices[k] }));
    }
    return revenue;
  }

  /** Local search: moves one type at a time to her best knot, until no type has a better one. */
  searchAround(start: readonly Knot[], domains: readonly Domain[]): void {
    const sold = [...start];
    let reached = this.consider(sold);
    let settled = 0;
    for (let type = 0; settled < sold.length; type = (type + 1) % sold.length) {
      let best = sold[type];
      for (const knot of domains[type].knots) {
        sold[type] = knot;
        const revenue = this.consider(sold);
        if (revenue > reached + LEAST_MOVE_GAIN) {
          best = knot;
          reached = revenue;
          settled = 0;
        }
      }
      sold[type] = best;
      settled++;
    }
  }

  /** Insertion sort, because the order hardly changes between calls. */
  #sortTypes(sold: readonly Knot[]): void {
    const order = this.#order;
    for (let next = 1; next < order.length; next++) {
      const type = order[next];
      let at = next;
      while (at > 0 && sold[order[at - 1]].amount > sold[type].amount) {
        order[at] = order[at - 1];
        at--;
      }
      order[at] = type;
    }
  }

  /**
   * From the smallest amount up, each type pays all that the cheaper steps let her. Envy of larger
   * amounts can be ignored: a type who moves up pays more. On feasible amounts this earns at least what
   * the best envy-free prices do. Returns the number of steps.
   */
  #price(sold: readonly Knot[]): number {
    const knots = this.#knots;
    const prices = this.#prices;
    let count = 0;
    for (const type of this.#order) {
      const knot = sold[type];
      if (knot.amount === 0) continue;
      let utility = 0;
      for (let k = 0; k < count; k++) utility = Math.max(utility, knots[k].values[type] - prices[k]);
      const price = Math.max(0, knot.values[type] - utility);
      if (count > 0 && knots[count - 1].amount === knot.amount) {
        prices[count - 1] = Math.min(prices[count - 1], price);
      } else {
        knots[count] = knot;
        prices[count] = price;
        count++;
      }
    }
    return count;
  }

  /** By the purchase rule, so a type may take another step than the one meant for her. */
  #revenueOf(count: number): number {
    const weights = this.#weights;
    const knots = this.#knots;
    const prices = this.#prices;
    const utilities = this.#utilities;
    let revenue = 0;
    for (let type = 0; type < weights.length; type++) {
      for (let k = 0; k < count; k++) utilities[k] = knots[k].values[type] - prices[k];
      const step = chooseStep(utilities, count);
      if (step !== WALKS_AWAY) revenue += weights[type] * prices[step];
    }
    return revenue;
  }
}
