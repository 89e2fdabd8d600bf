import type { Bounds } from '../../../../src/market/guarantee.js';
import type { Market } from '../../../../src/market/market.js';
import type { LearnerContext } from '../../../../src/protocol/learner.js';
import { bestBy, sum } from '../../../../src/market/weights.js';
import { Range } from './range.js';
import type { Revision } from './revisions.js';

/** Each type starts with this much of a buyer, so that no share is 0. */
const PRIOR_COUNT = 0.5;

/**
 * What the answers have shown so far. Beside a free sample of one point, a buyer's choice shows only her
 * gain, v(n) - v(1). What all the data is worth to her, v(N), shows only in whether she buys at all.
 */
export class Knowledge {
  readonly size: number;
  readonly types: readonly number[];
  /** The amounts asked about so far, in order. */
  readonly amounts = [1];
  /** Each type's v(N). */
  readonly wholes: readonly Range[];
  /** Buyers seen while everyone bought, and so showed her type. */
  counted = 0;
  /** About what a round can earn, and so what a question costs. Widths are measured against it. */
  scale = 1;
  readonly #counts: number[];
  readonly #gains = new Map<number, Range[]>();
  readonly #beliefs: Market | undefined;

  constructor(
    { market, isBlind }: LearnerContext,
    readonly revision: Revision,
  ) {
    this.size = market.size;
    this.types = [...market.types.keys()];
    this.#beliefs = isBlind ? undefined : market;
    this.#counts = this.types.map(() => PRIOR_COUNT);
    this.wholes = this.types.map(
      (type) => new Range(this, 0, 1, this.#beliefs?.types[type].value(this.size)),
    );
    this.#gains.set(
      1,
      this.types.map(() => new Range(this, 0, 0)),
    );
    this.add(this.size);
  }

  weight(type: number): number {
    return this.#counts[type] / (this.counted + PRIOR_COUNT * this.types.length);
  }

  get weights(): number[] {
    return this.types.map((type) => this.weight(type));
  }

  count(type: number): void {
    this.#counts[type]++;
    this.counted++;
  }

  gainsAt(amount: number): readonly Range[] {
    return this.#gains.get(amount) ?? [];
  }

  /** Valuations never fall, so a new amount starts between its neighbours. */
  add(amount: number): void {
    if (this.#gains.has(amount)) return;
    const at = this.amounts.findLastIndex((other) => other < amount) + 1;
    const below = this.gainsAt(this.amounts[at - 1]);
    const above = this.gainsAt(this.amounts[at]);
    const gains = this.types.map((type) => {
      const value = this.#beliefs?.types[type].value;
      return new Range(this, below[type].low, above.at(type)?.high ?? 1, value && value(amount) - value(1));
    });
    this.amounts.splice(at, 0, amount);
    this.#gains.set(amount, gains);
  }

  /** An answer outside what is known is left aside, so that noisy buyers cannot make the bounds cross. */
  learnGain(type: number, amount: number, price: number, hasBought: boolean): void {
    if (!this.gainsAt(amount)[type].straddles(price)) return;
    for (const [other, gains] of this.#gains) {
      const gain = gains[type];
      if (hasBought && other >= amount) gain.low = Math.max(gain.low, price);
      if (!hasBought && other <= amount) gain.high = Math.min(gain.high, price);
    }
    if (hasBought) this.learnPayment(type, price);
  }

  /** All the data is worth at least what she has paid for any of it. */
  learnPayment(type: number, price: number): void {
    const whole = this.wholes[type];
    whole.low = Math.min(whole.high, Math.max(whole.low, price));
    if (!this.revision.findsScale) return;
    // Types who have not been counted would only lower it, since nothing is known of them.
    const seen = this.types.filter((each) => each === type || this.#counts[each] > PRIOR_COUNT);
    this.scale = this.sureRevenue(this.surePrice) / sum(seen.map((each) => this.weight(each)));
  }

  /** The one price for all the data that is sure to earn most. */
  get surePrice(): number {
    return bestBy(
      this.wholes.map(({ low }) => low),
      (price) => this.sureRevenue(price),
    );
  }

  /** What one price for all the data is sure to earn per buyer. */
  sureRevenue(price: number): number {
    return price * sum(this.wholes.map(({ low }, type) => (low >= price ? this.weight(type) : 0)));
  }

  /** The least that one point is worth to her. */
  leastForOne(type: number): number {
    return Math.max(0, this.wholes[type].low - this.gainsAt(this.size)[type].high);
  }

  /**
   * Bounds on the valuations, widened by the share `margin`. v(1) is at its least in both: it is common to all
   * steps, so it decides only whether she buys.
   */
  bounds(margin = 0): Bounds[] {
    return this.amounts.map((amount) => {
      const gains = this.gainsAt(amount);
      return {
        amount,
        low: gains.map(({ low }, type) => (1 - margin) * (low + this.leastForOne(type))),
        high: gains.map(({ high }, type) => (1 + margin) * (high + this.leastForOne(type))),
      };
    });
  }

  /** The likeliest gains, as bounds without width. v(1) is at its most, so that a high one gets asked about. */
  estimates(): Bounds[] {
    const forOne = this.gainsAt(this.size).map(({ estimate }, type) =>
      Math.max(0, this.wholes[type].reach - estimate),
    );
    return this.amounts.map((amount) => {
      const values = this.gainsAt(amount).map(({ estimate }, type) => estimate + forOne[type]);
      return { amount, low: values, high: values };
    });
  }
}
