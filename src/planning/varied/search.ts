import type { Market } from '../../market/market.js';
import { roundedDown } from '../../market/price-list.js';
import { stretched, type Step } from '../../market/steps.js';
import { revenuesOf, type VariedSearch } from '../../market/varied.js';
import { bestBy } from '../../market/weights.js';
import { randomStream } from '../../support/random.js';
import { Amounts } from '../lists/amounts.js';
import type { Terms } from '../lists/best-list.js';
import { Changes } from './changes.js';

/** A change that loses this share of the worth is often kept at first, and hardly ever at the end. */
const FIRST_TOLERANCE = 3e-3;
const LAST_TOLERANCE = 1e-7;
/** Each round of the search gets this share of the tries, and starts from the best of those before. */
const ROUNDS = 4;
const MOST_TIERS = 64;

export interface VariedTerms extends Pick<Terms, 'tiers' | 'priceUnit' | 'amountUnit'> {
  /** Without a `priceUnit`, prices have at most this many digits. */
  readonly priceDigits?: number;
}

/** A good list for buyers whose budgets vary, by simulated annealing. Nothing proves it the best. */
export function searchVaried(market: Market, terms: VariedTerms, search: VariedSearch): Step[] {
  const { demands, worthOf, starts, highestPrice, leastGain, tries } = search;
  const { tiers = MOST_TIERS, priceUnit, priceDigits, amountUnit = 1 } = terms;
  const wanted = starts.flatMap((steps) => steps.map(({ upTo }) => upTo));
  const amounts = new Amounts(market, amountUnit).round(wanted);
  const random = randomStream('varied', 'search').next;
  const changes = new Changes(market, demands, amounts, { tiers, priceUnit }, random);

  function allowed(price: number): number {
    const unit = priceUnit ?? (priceDigits && 10 ** (Math.floor(Math.log10(price)) + 1 - priceDigits));
    if (!unit) return Math.min(highestPrice, Math.max(0, price));
    return roundedDown(Math.min(highestPrice, price + unit / 2), unit);
  }

  function scored(given: readonly Step[]): { steps: Step[]; worth: number } {
    const priced = given.map(({ upTo, price }) => ({ upTo, price: allowed(price) }));
    // More data on the last step only moves buyers up to it.
    const steps = stretched(
      priced.sort((a, b) => a.upTo - b.upTo),
      market.size,
    ).slice(-tiers);
    return { steps, worth: worthOf(revenuesOf(market, steps, demands)) * (1 - leastGain * steps.length) };
  }

  const onGrid = (steps: readonly Step[]) =>
    steps.map(({ upTo, price }) => ({ upTo: bestBy(amounts, (amount) => -Math.abs(amount - upTo)), price }));
  let best = bestBy(starts.map(onGrid).map(scored), ({ worth }) => worth);
  const cooling = (LAST_TOLERANCE / FIRST_TOLERANCE) ** (ROUNDS / tries);
  for (let round = 0; round < ROUNDS; round++) {
    let held = best;
    for (let tolerance = FIRST_TOLERANCE; tolerance > LAST_TOLERANCE; tolerance *= cooling) {
      const next = scored(changes.of(held.steps));
      if (next.worth >= held.worth * (1 + tolerance * Math.log(1 - random()))) held = next;
      if (held.worth > best.worth) best = held;
    }
  }
  return best.steps;
}
