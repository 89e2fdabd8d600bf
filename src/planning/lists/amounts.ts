import type { Market } from '../../market/market.js';
import { corners } from '../../market/valuation.js';

const GEOMETRIC = 48;
const EVEN = 16;
const MOST_CORNERS = 160;
/** A closer look adds this many amounts on each side of a step. */
const CLOSER = 6;

/** The amounts at which a step may end: the multiples of `unit`, and the market's size. */
export class Amounts {
  readonly count: number;

  constructor(
    private readonly market: Market,
    private readonly unit = 1,
  ) {
    this.count = Math.ceil(market.size / unit);
  }

  all(): number[] {
    return this.#near(Array.from({ length: this.count }, (_, k) => (k + 1) * this.unit));
  }

  /** Some that cover the range, with those at which a valuation bends and those near `wanted`. */
  sample(wanted: readonly number[]): number[] {
    const { size } = this.market;
    return this.#near([
      ...wanted,
      ...this.#bends(),
      ...Array.from({ length: GEOMETRIC }, (_, k) => Math.round(size ** (k / GEOMETRIC))),
      ...Array.from({ length: EVEN }, (_, k) => Math.round((size * k) / EVEN)),
    ]);
  }

  /** Those with two digits and then zeros, with those at which a valuation bends and those near `wanted`. */
  round(wanted: readonly number[]): number[] {
    const round: number[] = [];
    for (let amount = 1; amount < this.market.size; amount += 10 ** Math.max(0, String(amount).length - 2))
      round.push(amount);
    return this.#near([...wanted, ...this.#bends(), ...round]);
  }

  /** `known`, with more amounts between each of `chosen` and its neighbours. */
  closer(known: readonly number[], chosen: readonly number[]): number[] {
    const between = (from: number, to = from) =>
      Array.from({ length: CLOSER }, (_, k) => Math.round(from + ((to - from) * (k + 1)) / (CLOSER + 1)));
    const added = known.flatMap((amount, k) =>
      chosen.includes(amount) ? [...between(amount, known[k - 1]), ...between(amount, known[k + 1])] : [],
    );
    return this.#near([...known, ...added]);
  }

  #bends(): number[] {
    const { size, types } = this.market;
    const bends = [...new Set(types.flatMap(({ valuation }) => corners(valuation, 0, size)))].sort(
      (a, b) => a - b,
    );
    const stride = Math.ceil(bends.length / MOST_CORNERS);
    return bends.filter((_, k) => k % stride === 0);
  }

  #near(amounts: readonly number[]): number[] {
    const { unit, market } = this;
    const multiples = amounts.flatMap((amount) => [
      Math.floor(amount / unit) * unit,
      Math.ceil(amount / unit) * unit,
    ]);
    const inside = multiples.filter((amount) => amount > 0 && amount < market.size);
    return [...new Set(inside), market.size].sort((a, b) => a - b);
  }
}
