import type { Market } from '../../market/market.js';
import type { Step } from '../../market/steps.js';
import { revenuesOf, type VariedSearch } from '../../market/varied.js';
import { sum } from '../../market/weights.js';
import { searchVaried, type VariedTerms } from '../../planning/varied/search.js';

/** At effort 1, for each of the two lists. */
const TRIES = 8000;
/** A step must earn its place: advice with many is hard to use, and follows the noise. */
const LEAST_GAIN = 0.002;
/** A trial is for learning whether more can be had, so what it may gain counts this many times what it may lose. */
const GAINS_PER_LOSS = 5;

export interface ListSearch extends Pick<VariedSearch, 'demands' | 'starts' | 'highestPrice'> {
  readonly market: Market;
  readonly terms: VariedTerms;
  readonly effort: number;
}

/** The best list on average would chase prices that nobody has tried, so this is the best over the worse half. */
export function cautiousList(search: ListSearch): Step[] {
  return listFor(search, (revenues) => {
    const sorted = Float64Array.from(revenues).sort();
    return sorted.subarray(0, sorted.length >> 1).reduce((total, revenue) => total + revenue);
  });
}

export function trialList(search: ListSearch, cautious: readonly Step[]): Step[] {
  const toBeat = revenuesOf(search.market, cautious, search.demands);
  const gainOf = (revenue: number, draw: number) => Math.max(0, revenue - toBeat[draw]);
  return listFor(
    { ...search, starts: [cautious, ...search.starts] },
    (revenues) => sum(revenues) + (GAINS_PER_LOSS - 1) * sum(revenues.map(gainOf)),
  );
}

function listFor({ market, terms, effort, ...search }: ListSearch, worthOf: VariedSearch['worthOf']): Step[] {
  return searchVaried(market, terms, { ...search, worthOf, leastGain: LEAST_GAIN, tries: effort * TRIES });
}
