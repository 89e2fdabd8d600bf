import type { Offer } from '../market/offer.js';
import type { FrontierState, GrowingFrontier } from '../planning/growing-frontier.js';
import type { PriceSet } from '../planning/price-set.js';
import type { Frontier } from '../protocol/learner.js';

/** Candidates in the order in which they were found, each with the first round in which it could be posted. */
export type CandidateHistory = readonly { readonly round: number; readonly offer: Offer }[];

/** The two lists that one seller may ask for, each made when she first does. */
export class CandidateLists {
  #fixed: Offer[] | undefined;
  #growing: GrowingFrontier | undefined;
  #frontier: Frontier | undefined;

  constructor(readonly prices: PriceSet) {}

  /** The learner's own copy, which it may sort. */
  get fixed(): Offer[] {
    this.#fixed ??= [...this.prices.candidates];
    return this.#fixed;
  }

  /** Shows the learner no more of the growing list than its contract has. The first call sets its unit. */
  frontier(unit?: number): Frontier {
    const growing = this.#started(unit);
    this.#frontier ??= Object.freeze({
      get candidates() {
        return growing.candidates;
      },
      grow: (round: number, weights: ArrayLike<number>) => growing.grow(round, weights),
    });
    return this.#frontier;
  }

  /** All that she was given. */
  get history(): CandidateHistory {
    const fixed = this.#fixed ? this.prices.candidates : [];
    return [...fixed.map((offer) => ({ round: 1, offer })), ...(this.#growing?.history ?? [])];
  }

  save(): FrontierState | undefined {
    return this.#growing?.save();
  }

  restore(state: FrontierState): void {
    this.#started().restore(state);
  }

  #started(unit?: number): GrowingFrontier {
    this.#growing ??= this.prices.startFrontier(unit);
    return this.#growing;
  }
}
