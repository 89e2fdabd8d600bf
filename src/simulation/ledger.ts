import type { Offer } from '../market/offer.js';
import { sum } from '../market/weights.js';
import type { Round } from '../protocol/messages.js';

/** Running sums, with the rounding error of each addition carried into the next (Kahan). */
export class Sums {
  /** Each sum, followed by the error that it carries. */
  readonly #cells: Float64Array;

  constructor(count: number) {
    this.#cells = new Float64Array(2 * count);
  }

  add(index: number, value: number): void {
    const cells = this.#cells;
    const total = cells[2 * index];
    const term = value - cells[2 * index + 1];
    cells[2 * index] = total + term;
    cells[2 * index + 1] = total + term - total - term;
  }

  get(index: number): number {
    return this.#cells[2 * index];
  }
}

/** What a curve earns from buyers of each type in these numbers or shares. */
export type Earnings = (curve: Offer, weights: readonly number[]) => number;

export const byTheRule: Earnings = (curve, weights) => curve.revenue(weights);

/** The mix of stochastic buyers, and what the best curve earns from one of them on average. */
export interface Expectation {
  readonly weights: readonly number[];
  readonly optimum: number;
}

/** The accounts of a run, in memory that does not grow with the rounds. */
export class Ledger {
  rounds = 0;
  last: Offer | undefined;
  /** Per type: how many came, and how many bought. */
  readonly arrivals: number[];
  readonly purchases: number[];
  readonly #paid: Sums;
  readonly #lost = new Sums(1);
  /** What `last` falls short by each round, and the number of rounds before its unbroken stretch began. */
  #shortfall = 0;
  #since = 0;
  readonly #mix: readonly number[] | undefined;
  readonly #expectation: Expectation | undefined;
  readonly earnings: Earnings;

  /** `mix` is that of stochastic buyers. */
  constructor(
    types: number,
    {
      mix,
      expectation,
      earnings = byTheRule,
    }: { mix?: readonly number[]; expectation?: Expectation; earnings?: Earnings } = {},
  ) {
    this.earnings = earnings;
    this.#mix = mix;
    this.#expectation = expectation;
    this.arrivals = Array.from({ length: types }, () => 0);
    this.purchases = Array.from({ length: types }, () => 0);
    this.#paid = new Sums(types);
  }

  record({ offer, type, step }: Round): void {
    if (offer !== this.last) this.#switchTo(offer);
    this.rounds++;
    this.arrivals[type]++;
    if (!step) return;
    this.purchases[type]++;
    this.#paid.add(type, step.price);
  }

  get sales(): number {
    return sum(this.purchases);
  }

  get revenue(): number {
    return this.arrivals.reduce((total, _, type) => total + this.#paid.get(type), 0);
  }

  revenueFrom(type: number): number {
    return this.#paid.get(type);
  }

  /** What any one curve would have earned so far: by eq. 3 from stochastic buyers, and by eq. 4 from any others. */
  demand(): (curve: Offer) => number {
    const { rounds, earnings } = this;
    const mix = this.#mix;
    const arrivals = [...this.arrivals];
    return (curve) => (mix ? rounds * earnings(curve, mix) : earnings(curve, arrivals));
  }

  /** The sum over rounds of OPT - rev(p_t), for stochastic buyers who are rational or varied. */
  get expectedRegret(): number | undefined {
    return this.#expectation && this.#lost.get(0) + this.#shortfall * (this.rounds - this.#since);
  }

  #switchTo(offer: Offer): void {
    this.last = offer;
    if (!this.#expectation) return;
    const shortfall = Math.max(
      0,
      this.#expectation.optimum - this.earnings(offer, this.#expectation.weights),
    );
    // Compared by value, so that a replay, whose offers are other objects, adds in the same order.
    if (shortfall === this.#shortfall) return;
    this.#lost.add(0, this.#shortfall * (this.rounds - this.#since));
    this.#shortfall = shortfall;
    this.#since = this.rounds;
  }
}
