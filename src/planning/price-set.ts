import type { Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import type { PricesReport, PricesSpec } from '../market/prices.js';
import { stepsKey, type Step } from '../market/steps.js';
import { bestBy } from '../market/weights.js';
import { frontier, frontierTolerance } from './frontier.js';
import { enumerate } from './grids/enumerate.js';
import { createGrid, type Grid } from './grids/grid.js';
import { roundInto } from './grids/round.js';
import { bestList, type Terms } from './lists/best-list.js';
import { listSearch } from './lists/list-frontier.js';
import { optimum, WORK_PER_EFFORT, type Optimum } from './optimum.js';

export interface PriceSetOptions extends Pick<Terms, 'margin' | 'tiers'> {
  readonly prices: PricesSpec;
  readonly rounds: number;
  readonly effort: number;
  /** Candidates found earlier, from a log or for a sweep. */
  readonly known?: readonly (readonly Step[])[];
  readonly onProgress?: (task: 'planning' | 'candidates', share: number) => void;
}

/** The curves that a seller chooses among, and the planner that goes with them. */
export class PriceSet {
  readonly #grid: Grid | undefined;
  /** Undefined if any curve may be posted. */
  readonly #terms: Terms | undefined;
  #candidates: readonly Offer[] | undefined;

  constructor(
    readonly market: Market,
    private readonly options: PriceSetOptions,
  ) {
    this.#grid = options.prices.kind === 'frontier' ? undefined : createGrid(market, options.prices);
    const { margin, tiers } = options;
    this.#terms = margin || tiers ? { margin, tiers } : undefined;
  }

  /** Found on first use, since some learners never ask. */
  get candidates(): readonly Offer[] {
    this.#candidates ??= this.#find();
    return this.#candidates;
  }

  /** The candidates in use, unless they are a whole grid, which is cheaper to enumerate again than to store. */
  get stored(): readonly Offer[] {
    return (this.#grid?.method === 'enumerated' ? undefined : this.#candidates) ?? [];
  }

  get report(): PricesReport {
    const { prices, margin, tiers } = this.options;
    const count = this.#candidates && { candidates: this.#candidates.length };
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

  #find(): Offer[] {
    const { market } = this;
    const { known, rounds, effort, onProgress } = this.options;
    const grid = this.#grid;
    if (known && known.length > 0) return known.map((steps) => new Offer(market, steps));
    if (grid?.method === 'enumerated') return enumerate(grid).map((steps) => new Offer(market, steps));
    const onShare = (share: number) => onProgress?.('candidates', share);
    const search = this.#terms && listSearch(market, this.#terms);
    const offers = frontier(market, frontierTolerance(rounds), effort, onShare, search);
    if (!grid) return offers;
    const rounded = offers.map((offer) => roundInto(grid, market, offer));
    return [...new Map(rounded.map((offer) => [stepsKey(offer.steps), offer])).values()];
  }
}
