import { chooseStep, WALKS_AWAY } from '../../market/purchase.js';
import type { Step } from '../../market/steps.js';
import type { Domain, Knot } from './domain.js';

/** The best curve found so far. It turns any choice of amounts, feasible or not, into a real curve. */
export class Incumbent {
  revenue = 0;
  steps: readonly Step[] = [];
  work = 0;
  readonly #weights: readonly number[];
  readonly #order: number[];
  readonly #menu: Knot[] = [];
  readonly #prices: Float64Array;
  readonly #utilities: Float64Array;
  #count = 0;

  constructor(weights: readonly number[]) {
    this.#weights = weights;
    this.#order = weights.map((_, type) => type);
    this.#prices = new Float64Array(weights.length);
    this.#utilities = new Float64Array(weights.length);
  }

  /** Prices the amounts, keeps the curve if it is the best yet, and returns what it earns. */
  offer(sold: readonly Knot[]): number {
    this.#price(sold);
    const [menu, prices, utilities, count] = [this.#menu, this.#prices, this.#utilities, this.#count];
    let revenue = 0;
    for (let type = 0; type < sold.length; type++) {
      for (let k = 0; k < count; k++) utilities[k] = menu[k].values[type] - prices[k];
      const step = chooseStep(utilities, count);
      if (step !== WALKS_AWAY) revenue += this.#weights[type] * prices[step];
    }
    this.work += 4 * sold.length * count + 60;
    if (revenue > this.revenue + 1e-14) {
      this.revenue = revenue;
      this.steps = menu.slice(0, count).map(({ amount }, k) => ({ upTo: amount, price: prices[k] }));
    }
    return revenue;
  }

  /** Local search: moves one type at a time to her best knot, while that helps. */
  climb(start: readonly Knot[], domains: readonly Domain[]): void {
    const sold = [...start];
    let reached = this.offer(sold);
    for (let type = 0, idle = 0; idle < sold.length; type = (type + 1) % sold.length, idle++) {
      let best = sold[type];
      for (const knot of domains[type].knots) {
        sold[type] = knot;
        const revenue = this.offer(sold);
        if (revenue > reached + 1e-12) [best, reached, idle] = [knot, revenue, 0];
      }
      sold[type] = best;
    }
  }

  /**
   * From the smallest amount up, each type pays all that the cheaper steps let her. Envy of larger
   * amounts can be ignored: a type who moves up pays more. On feasible amounts this earns at least what
   * the longest-path prices do.
   */
  #price(sold: readonly Knot[]): void {
    const [order, menu, prices] = [this.#order, this.#menu, this.#prices];
    // Insertion sort, because the order hardly changes between calls.
    for (let a = 1; a < order.length; a++) {
      const type = order[a];
      let b = a;
      for (; b > 0 && sold[order[b - 1]].amount > sold[type].amount; b--) order[b] = order[b - 1];
      order[b] = type;
    }
    let count = 0;
    for (const type of order) {
      const knot = sold[type];
      if (knot.amount === 0) continue;
      let utility = 0;
      for (let k = 0; k < count; k++) utility = Math.max(utility, menu[k].values[type] - prices[k]);
      const price = Math.max(0, knot.values[type] - utility);
      if (count > 0 && menu[count - 1].amount === knot.amount) {
        prices[count - 1] = Math.min(prices[count - 1], price);
      } else {
        menu[count] = knot;
        prices[count++] = price;
      }
    }
    this.#count = count;
  }
}
