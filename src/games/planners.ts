import { residualMarket } from '../market/reserves.js';
import { searchLists } from '../planning/lists/local-search.js';
import { PriceSet } from '../planning/price-set.js';
import { searchVaried } from '../planning/varied/search.js';
import type { Planners } from '../protocol/planners.js';
import { CandidateLists } from './candidate-lists.js';
import type { PlannedMarket } from './planned-market.js';

/** The most that one search within a learner's own bounds may take at effort 1: about a tenth of a second. */
const BOUNDS_WORK = 3e7;
/** A seller searches for a reply some hundred times in a run, so each search has this share of the benchmark's effort. */
const REPLY_EFFORT = 0.002;

export function plannersFor(
  { spec, prices }: PlannedMarket,
  lists = prices && new CandidateLists(prices),
): Planners {
  const { margin, tiers, effort, rounds } = spec;
  return {
    withinBounds: (bounds, weights, { near, restarts }) =>
      searchLists({ bounds, weights, tiers }, near ? [near.amounts] : [], {
        restarts,
        work: effort * BOUNDS_WORK,
      }),
    fineFrontier: (unit) => (lists as CandidateLists).frontier(unit),
    varied: (search) => searchVaried((prices as PriceSet).market, { tiers }, search),
    reply(shoppers) {
      const residual = prices && residualMarket(prices.market, shoppers);
      const options = {
        prices: { kind: 'frontier' },
        rounds,
        margin,
        tiers,
        effort: effort * REPLY_EFFORT,
      } as const;
      return residual && new PriceSet(residual.market, options).best(residual.weights).steps;
    },
  };
}
