import type { Market } from '../market/market.js';
import { flatOffers, Offer } from '../market/offer.js';
import { stretched } from '../market/steps.js';
import { bestBy, normalised, sum } from '../market/weights.js';
import { initialDomains, type Domain } from './solver/domain.js';
import { Search, type SearchLimits } from './solver/search.js';

/** A gap up to this, per buyer, counts as a proof. */
export const PROVEN = 1e-6;
/** The arithmetic that effort 1 buys, about half a minute. solver/work.ts says how it is counted. */
export const WORK_PER_EFFORT = 8e9;
/** The gap at which a search stops: far inside `PROVEN`, and still above rounding noise. */
const TOLERANCE = 1e-9;

export interface Optimum {
  readonly offer: Offer;
  /** What `offer` earns per buyer, by the purchase rule. */
  readonly revenue: number;
  /** No price curve earns more. */
  readonly upperBound: number;
  readonly work: number;
}

export interface OptimumOptions extends Partial<Omit<SearchLimits, 'known' | 'amounts'>> {
  /** A good curve to start from, such as the optimum for nearby weights. */
  readonly hint?: Offer;
}

/** The best of all price curves for non-negative weights, which need not add up to 1. */
export function optimum(market: Market, given: readonly number[], options: OptimumOptions = {}): Optimum {
  const weights = normalised(given);
  const { hint, tolerance = TOLERANCE, work = WORK_PER_EFFORT, onProgress } = options;
  const { flats, equalTypes, whole } = prepare(market);
  const start = bestBy(hint ? [hint, ...flats] : flats, (offer) => offer.revenue(weights));

  // Equal types act as one, and a type without weight only picks from what the others are offered.
  const groups = equalTypes.filter((group) => group.some((type) => weights[type] > 0));
  const merged = groups.map((group) => sum(group.map((type) => weights[type])));
  const { reduced, domains } = groups.length === equalTypes.length ? whole : reduce(market, groups);
  const amounts = groups.map(([type]) => start.amounts[type]);
  const limits = { tolerance, work, onProgress, amounts, known: start.revenue(weights) };
  const found = new Search(reduced, merged, domains, limits).run();

  const best = found.steps.length > 0 ? new Offer(market, stretched(found.steps, market.size)) : start;
  const offer = withoutIdleSteps(market, best, weights);
  const revenue = offer.revenue(weights);
  return { offer, revenue, upperBound: Math.max(revenue, found.upperBound), work: found.work };
}

/** Drops the steps that no type with weight buys. It repeats, as that can change who buys what. */
function withoutIdleSteps(market: Market, offer: Offer, weights: readonly number[]): Offer {
  const bought = offer.steps.filter(({ upTo }) => offer.amounts.some((n, i) => n === upTo && weights[i] > 0));
  if (bought.length === offer.steps.length || bought.length === 0) return offer;
  return withoutIdleSteps(market, new Offer(market, stretched(bought, market.size)), weights);
}

interface Prepared {
  /** The single prices, of which the best is the first curve to beat. */
  readonly flats: readonly Offer[];
  /** Types, grouped by equal valuations. */
  readonly equalTypes: readonly (readonly number[])[];
  /** The reduced market for when every group has weight. */
  readonly whole: ReturnType<typeof reduce>;
}

/** What does not depend on the weights is kept for as long as the market lives. */
const prepared = new WeakMap<Market, Prepared>();

function prepare(market: Market): Prepared {
  const known = prepared.get(market);
  if (known) return known;
  const byValuation = new Map<string, number[]>();
  market.types.forEach(({ valuation, budget }, type) => {
    const key = JSON.stringify([valuation, budget]);
    byValuation.set(key, [...(byValuation.get(key) ?? []), type]);
  });
  const groups = [...byValuation.values()];
  const fresh = { flats: flatOffers(market), equalTypes: groups, whole: reduce(market, groups) };
  prepared.set(market, fresh);
  return fresh;
}

/** The market with one type for each group. */
function reduce(
  market: Market,
  groups: Prepared['equalTypes'],
): { reduced: Market; domains: readonly Domain[] } {
  const reduced = { size: market.size, types: groups.map(([type]) => market.types[type]) };
  return { reduced, domains: initialDomains(reduced) };
}
