import { cheapestChoice, type Bounds } from '../../market/guarantee.js';
import { roundedDown } from '../../market/price-list.js';
import { chooseStep, WALKS_AWAY } from '../../market/purchase.js';
import type { Step } from '../../market/steps.js';
import { pricingWork } from '../solver/work.js';

/** For each type, the position in `bounds` of the amount that is meant for her, or `UNSERVED`. */
export type Sold = number[];
export const UNSERVED = -1;

/** A search among price lists. */
export interface ListProblem {
  /** The amounts at which a step may end, in order. The last is the market's size. */
  readonly bounds: readonly Bounds[];
  readonly weights: readonly number[];
  /** At most this many steps. */
  readonly tiers?: number;
  /** Prices are multiples of this. */
  readonly priceUnit?: number;
  /** Counts against a list all that a type pays in the middle of her bounds, and is not sure to pay. */
  readonly shunsDoubt?: boolean;
}

/** Prices a choice of amounts, and works out what the list is sure to earn. */
export class Pricer {
  work = 0;
  /** The list at hand: `count` steps, as positions in `bounds` and prices. */
  readonly positions: Int32Array;
  readonly prices: Float64Array;
  count = 0;
  readonly #lowest: Float64Array;
  readonly #highest: Float64Array;

  constructor(readonly problem: ListProblem) {
    const most = problem.weights.length + 1;
    this.positions = new Int32Array(most);
    this.prices = new Float64Array(most);
    this.#lowest = new Float64Array(most);
    this.#highest = new Float64Array(most);
  }

  get steps(): Step[] {
    return Array.from({ length: this.count }, (_, k) => ({
      upTo: this.problem.bounds[this.positions[k]].amount,
      price: this.prices[k],
    }));
  }

  /** The highest price at which a type surely prefers this amount to leaving, and to the first `below` steps. */
  ceiling(type: number, position: number, below: number): number {
    const { bounds, priceUnit } = this.problem;
    let utility = 0;
    for (let k = 0; k < below; k++)
      utility = Math.max(utility, bounds[this.positions[k]].high[type] - this.prices[k]);
    const price = bounds[position].low[type] - utility;
    return priceUnit === undefined ? Math.max(0, price) : roundedDown(price, priceUnit);
  }

  /**
   * From the smallest amount up, each step costs all that its types will surely pay, and the last is stretched
   * to the market's size. Returns the list's worth, or -Infinity if it would have over `tiers` steps.
   */
  price(sold: Readonly<Sold>, tiers = this.problem.tiers ?? Infinity): number {
    const { positions, prices } = this;
    this.work += pricingWork(sold.length, 1);
    this.count = 0;
    let made = 0;
    for (let position = nextAbove(sold, UNSERVED); position !== UNSERVED;) {
      if (++made > tiers) return -Infinity;
      const next = nextAbove(sold, position);
      const reach = next === UNSERVED ? this.problem.bounds.length - 1 : position;
      let price = Infinity;
      for (let type = 0; type < sold.length; type++)
        if (sold[type] === position) price = Math.min(price, this.ceiling(type, reach, this.count));
      while (this.count > 0 && prices[this.count - 1] >= price) this.count--;
      positions[this.count] = reach;
      prices[this.count++] = price;
      position = next;
    }
    return made === 0 ? -Infinity : this.worth();
  }

  /** What the list at hand is sure to earn, less its doubts if they are shunned. */
  worth(): number {
    const { weights, shunsDoubt } = this.problem;
    let worth = 0;
    for (let type = 0; type < weights.length; type++) {
      const payment = this.surePayment(type);
      worth += weights[type] * payment;
      if (shunsDoubt) worth -= this.#paymentFor(this.likelyChoice(type)) - payment;
    }
    this.work += 2 * pricingWork(weights.length, this.count);
    return worth;
  }

  surePayment(type: number): number {
    for (let k = 0; k < this.count; k++) {
      const { low, high } = this.problem.bounds[this.positions[k]];
      this.#lowest[k] = low[type] - this.prices[k];
      this.#highest[k] = high[type] - this.prices[k];
    }
    return this.#paymentFor(cheapestChoice(this.#lowest, this.#highest, this.count));
  }

  /** Her step in the middle of her bounds. */
  likelyChoice(type: number): number {
    for (let k = 0; k < this.count; k++) {
      const { low, high } = this.problem.bounds[this.positions[k]];
      this.#lowest[k] = (low[type] + high[type]) / 2 - this.prices[k];
    }
    return chooseStep(this.#lowest, this.count);
  }

  #paymentFor(step: number): number {
    return step === WALKS_AWAY ? 0 : this.prices[step];
  }
}

function nextAbove(sold: Readonly<Sold>, position: number): number {
  let next = UNSERVED;
  for (const other of sold) if (other > position && (next === UNSERVED || other < next)) next = other;
  return next;
}
