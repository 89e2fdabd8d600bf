import type { Market } from '../../market/market.js';
import type { Step } from '../../market/steps.js';
import { thresholdsOf, type Demand } from '../../market/varied.js';
import { normal, type Random } from '../../support/random.js';

/** A change has a size between these, evenly on a log scale, so that no size needs tuning to a market. */
const LEAST_CHANGE = 1e-4;
const MOST_CHANGE = 1;
/** A step's end moves by up to about this many of the allowed amounts. */
const FARTHEST_MOVE = 100;

/** Random changes to a list. They may leave it with steps out of order or out of range. */
export class Changes {
  readonly #kinds = [
    this.#reprice,
    this.#reprice,
    this.#reprice,
    this.#move,
    this.#move,
    this.#add,
    this.#drop,
    this.#addAtBottom,
  ];

  constructor(
    private readonly market: Market,
    private readonly demands: readonly Demand[],
    /** Where a step may end, in order. */
    private readonly amounts: readonly number[],
    private readonly terms: { readonly tiers: number; readonly priceUnit?: number },
    private readonly random: Random,
  ) {}

  of(steps: readonly Step[]): Step[] {
    return this.#oneOf(this.#kinds).call(this, steps, this.#below(steps.length));
  }

  /** Alone, or with the later steps, which keeps the choice among those as it is. */
  #reprice(steps: readonly Step[], k: number): Step[] {
    const share = this.#signed(LEAST_CHANGE, MOST_CHANGE);
    const change = steps[k].price * Math.expm1(share);
    const rise = Math.sign(change) * Math.max(Math.abs(change), this.terms.priceUnit ?? 0);
    const how = this.#below(5);
    if (how === 0) return steps.map(({ upTo, price }) => ({ upTo, price: price * Math.exp(share) }));
    const isMoved = (j: number) => j === k || (how > 2 && j > k);
    return steps.map((step, j) => (isMoved(j) ? { ...step, price: step.price + rise } : step));
  }

  /** The prices follow, so that one type is as keen on this step as before, and another on the next. */
  #move(steps: readonly Step[], k: number): Step[] {
    if (k === steps.length - 1) return this.#reprice(steps, k);
    const from = steps[k].upTo;
    const upTo =
      this.amounts[this.amounts.indexOf(from) + Math.trunc(this.#signed(1, FARTHEST_MOVE))] ?? from;
    const gainAt = (step: number) => {
      const { value } = this.#oneOf(this.market.types);
      const factor = Math.exp(thresholdsOf(value, steps)[step]);
      return factor < Infinity ? factor * (value(upTo) - value(from)) : 0;
    };
    const rise = gainAt(k);
    const later = rise - gainAt(k + 1);
    return steps.map((step, j) => {
      if (j < k) return step;
      return j === k ? { upTo, price: step.price + rise } : { ...step, price: step.price + later };
    });
  }

  /** A step that would just win some buyer. If there is no room, it takes the place of step `k`. */
  #add(steps: readonly Step[], k: number): Step[] {
    const kept = steps.length < this.terms.tiers ? steps : steps.toSpliced(k, 1);
    const type = this.#below(this.market.types.length);
    const { value } = this.market.types[type];
    const { shift, spread } = this.#oneOf(this.demands)[type];
    const factor = Math.exp(shift + spread * normal(this.random));
    const upTo = this.#below(3) === 0 ? this.market.size : this.#oneOf(this.amounts);
    const others = kept.filter((step) => step.upTo !== upTo);
    const utility = Math.max(0, ...others.map((step) => factor * value(step.upTo) - step.price));
    return [...others, { upTo, price: factor * value(upTo) - utility }];
  }

  /** In place of the steps up to `k`. Giving up the poorer buyers is seldom a gain until prices have risen too. */
  #addAtBottom(steps: readonly Step[], k: number): Step[] {
    return this.#add(steps.slice(k + 1), 0);
  }

  #drop(steps: readonly Step[], k: number): Step[] {
    return steps.length > 1 ? steps.toSpliced(k, 1) : this.#add(steps, k);
  }

  #signed(least: number, most: number): number {
    const draw = 2 * this.random() - 1;
    return Math.sign(draw) * least * (most / least) ** Math.abs(draw);
  }

  #below(count: number): number {
    return Math.floor(this.random() * count);
  }

  #oneOf<T>(items: readonly T[]): T {
    return items[this.#below(items.length)];
  }
}
