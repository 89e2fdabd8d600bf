import type { Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import { grows, type PricesReport, type PricesSpec } from '../market/prices.js';
import { stepsKey, type Step } from '../market/steps.js';
import { bestBy } from '../market/weights.js';
import { freeSearch, frontier, frontierTolerance, type FrontierSearch } from './frontier.js';
import { enumerate } from './grids/enumerate.js';
import { createGrid, type Grid } from './grids/grid.js';
import { roundInto } from './grids/round.js';
import { GrowingFrontier } from './growing-frontier.js';
import { bestList, type Terms } from './lists/best-list.js';
import { listSearch } from './lists/list-frontier.js';
import { optimum, WORK_PER_EFFORT, type Optimum } from './optimum.js';

type Curves = readonly (readonly Step[])[];

export interface PriceSetOptions extends Pick<Terms, 'margin' | 'tiers'> {
  readonly prices: PricesSpec;
  readonly rounds: number;
  readonly effort: number;
  /** Found earlier, for a log or a sweep: the fixed list, and the start of the growing one. */
  readonly known?: { readonly candidates?: Curves; readonly start?: Curves };
  readonly onProgress?: (task: 'planning' | 'candidates', share: number) => void;
}

/** The curves that a seller chooses among, and the planner that goes with them. */
export class PriceSet {
  readonly #grid: Grid | undefined;
  /** Undefined if any curve may be posted. */
  readonly #terms: Terms | undefined;
  #candidates: readonly Offer[] | undefined;
  #start: readonly Offer[] | undefined;

  constructor(
    readonly market: Market,
    private readonly options: PriceSetOptions,
  ) {
    this.#grid = options.prices.kind === 'frontier' ? undefined : createGrid(market, options.prices);
    const { margin, tiers } = options;
    this.#terms = margin || tiers ? { margin, tiers } : undefined;
  }

  /** The fixed list. Found on first use, since some learners never ask. */
  get candidates(): readonly Offer[] {
    this.#candidates ??= this.#offersOf(this.options.known?.candidates) ?? this.#find();
    return this.#candidates;
  }

  /**
   * A new list for one seller. If the prices do not grow, it is the fixed list and stays so. With a `unit` under 1, it is as
   * fine as if a payment of that size were 1. Only the usual list is shared and stored.
   */
  startFrontier(unit = 1): GrowingFrontier {
    const { prices, known, effort, rounds } = this.options;
    if (!grows(prices)) return new GrowingFrontier(this.market, this.candidates);
    const start =
      unit < 1
        ? this.#sample(true, unit)
        : (this.#start ??= this.#offersOf(known?.start) ?? this.#sample(true));
    return new GrowingFrontier(this.market, start, { search: this.#search(), effort, rounds, unit });
  }

  /** The candidates in use, unless they are a whole grid, which is cheaper to enumerate again than to store. */
  get stored(): readonly Offer[] {
    return (this.#grid?.method === 'enumerated' ? undefined : (this.#candidates ?? this.#start)) ?? [];
  }

  /** The lists that have been found, as another price set's `known`. */
  get found(): NonNullable<PriceSetOptions['known']> {
    const { known } = this.options;
    const stepsOf = (offers?: readonly Offer[]) => offers?.map(({ steps }) => steps);
    return {
      candidates: stepsOf(this.#candidates) ?? known?.candidates,
      start: stepsOf(this.#start) ?? known?.start,
    };
  }

  get report(): PricesReport {
    const { prices, margin, tiers } = this.options;
    const count = this.#candidates
      ? { candidates: this.#candidates.length }
      : this.#start && { candidates: this.#start.length, grows: true as const };
    if (this.#terms)
      return { kind: prices.kind, ...count, ...(margin && { margin }), ...(tiers && { tiers }) };
    if (!this.#grid || prices.kind === 'frontier') return { kind: prices.kind, ...count };
    const { method, size, log10Size, L, J } = this.#grid;
    return { kind: prices.kind, ...count, epsilon: prices.epsilon, method, size, log10Size, L, J };
  }

  /** The best of all price curves, in the grid or not. */
  optimum(weights: readonly number[]): Optimum {
    const { effort, onProgress } = this.options;
    return optimum(this.market, weights, {
      work: effort * WORK_PER_EFFORT,
      onProgress: (share) => onProgress?.('planning', share),
    });
  }

  /** The best curve that may be posted. `unrestricted` saves solving again when the optimum is at hand. */
  best(weights: readonly number[], unrestricted?: Offer): Offer {
    if (this.#grid?.method === 'enumerated')
      return bestBy(this.candidates, (offer) => offer.revenue(weights));
    const offer = unrestricted ?? this.optimum(weights).offer;
    if (this.#terms) return bestList(this.market, weights, this.#terms, offer, this.options.effort).offer;
    return this.#grid ? roundInto(this.#grid, this.market, offer) : offer;
  }

  #offersOf(curves: Curves = []): Offer[] | undefined {
    return curves.length > 0 ? curves.map((steps) => new Offer(this.market, steps)) : undefined;
  }

  #search(): FrontierSearch {
    return this.#terms ? listSearch(this.market, this.#terms) : freeSearch(this.market);
  }

  #sample(isStart: boolean, unit = 1): Offer[] {
    const { rounds, effort, onProgress } = this.options;
    return frontier(this.market, unit * frontierTolerance(rounds), {
      effort,
      search: this.#search(),
      isStart,
      onProgress: (share) => onProgress?.('candidates', share),
    });
  }

  #find(): Offer[] {
    const { market } = this;
    const grid = this.#grid;
    if (grid?.method === 'enumerated') return enumerate(grid).map((steps) => new Offer(market, steps));
    const offers = this.#sample(false);
    if (!grid) return offers;
    const rounded = offers.map((offer) => roundInto(grid, market, offer));
    return [...new Map(rounded.map((offer) => [stepsKey(offer.steps), offer])).values()];
  }
}
