import type { Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import { bestBy, normalised } from '../market/weights.js';
import { InputError } from '../support/errors.js';
import type { FrontierSearch } from './frontier.js';
import { WORK_PER_EFFORT } from './optimum.js';

/** Before this round too little has been seen for a search to pay. */
const FIRST_SEARCH = 64;
/** The next search is due once the rounds have grown by this factor. */
const SEARCH_SPACING = 1.5;
/** And by this one, after a search that did all its work and found nothing. */
const FRUITLESS_SPACING = 4;
/** A search in round t may do BASE_WORK + WORK_PER_ROUND t. With fixed work it can stay at a local optimum for ever. */
const BASE_WORK = 2e7;
const WORK_PER_ROUND = 1500;
/** Good curves matter most while the learner explores, so in that formula t is at least this share of the horizon. */
const EARLY_SHARE = 0.2;
const LONGEST_EARLY_ROUNDS = 200_000;
/** A curve is sought only if it would have earned this much more over all the rounds so far. */
const LEAST_TOTAL_GAIN = 0.25;
/** Per buyer, less than this is rounding noise. */
const LEAST_GAIN = 1e-9;

interface Growth {
  readonly search: FrontierSearch;
  readonly effort: number;
  readonly rounds: number;
  /** What counts as a payment of 1, in judging whether a gain is worth a curve. */
  readonly unit: number;
}

interface Entry {
  /** The first round in which it could be posted. */
  readonly round: number;
  readonly offer: Offer;
}

export interface FrontierState {
  readonly due: number;
  readonly added: readonly { readonly round: number; readonly steps: readonly Step[] }[];
}

/** One seller's candidates. The planner adds to them at her own weights, unless there is no `growth`. */
export class GrowingFrontier {
  #candidates: readonly Offer[];
  readonly #first: readonly Offer[];
  #added: Entry[] = [];
  #due: number;

  constructor(
    private readonly market: Market,
    first: readonly Offer[],
    private readonly growth?: Growth,
  ) {
    this.#first = Object.freeze([...first]);
    this.#candidates = this.#first;
    this.#due = growth ? FIRST_SEARCH : Infinity;
  }

  get candidates(): readonly Offer[] {
    return this.#candidates;
  }

  get history(): Entry[] {
    return [...this.#first.map((offer) => ({ round: 1, offer })), ...this.#added];
  }

  grow(round: number, weights: ArrayLike<number>): boolean {
    return !(round < this.#due) && this.#search(round, weights);
  }

  /** Undefined if it never grows. */
  save(): FrontierState | undefined {
    const added = this.#added.map(({ round, offer }) => ({ round, steps: offer.steps }));
    return this.growth && { due: this.#due, added };
  }

  restore({ due, added }: FrontierState): void {
    this.#due = due;
    this.#keep(added.map(({ round, steps }) => ({ round, offer: new Offer(this.market, steps) })));
  }

  #search(round: number, given: ArrayLike<number> | undefined): boolean {
    const types = this.market.types.length;
    const counts = Array.from(given ?? []);
    const areWeights =
      counts.length === types && counts.every((count) => Number.isFinite(count) && count >= 0);
    if (!Number.isSafeInteger(round) || !areWeights) {
      throw new InputError(
        `frontier.grow() needs the round, and ${types} non-negative numbers, one for each type.`,
      );
    }
    if (!this.growth || !counts.some(Boolean)) return false;

    const { search, effort, rounds, unit } = this.growth;
    const weights = normalised(counts);
    const hint = bestBy(this.#candidates, (offer) => offer.revenue(weights));
    const tolerance = unit * Math.max(LEAST_GAIN, LEAST_TOTAL_GAIN / round);
    const early = Math.min(EARLY_SHARE * rounds, LONGEST_EARLY_ROUNDS);
    // The benchmark's own search gets no more, so it finds no curve that this one would miss for ever.
    const work = effort * Math.min(WORK_PER_EFFORT, BASE_WORK + WORK_PER_ROUND * Math.max(round, early));
    const found = search.find(weights, { hint, tolerance, work });
    const isBetter = found.revenue > hint.revenue(weights) + tolerance;
    this.#due = Math.ceil(round * (isBetter || found.work < work ? SEARCH_SPACING : FRUITLESS_SPACING));
    if (isBetter) this.#keep([...this.#added, { round, offer: found.offer }]);
    return isBetter;
  }

  #keep(added: Entry[]): void {
    this.#added = added;
    this.#candidates = Object.freeze([...this.#first, ...added.map(({ offer }) => offer)]);
  }
}
