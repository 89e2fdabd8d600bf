import type { Market } from '../market/market.js';
import { flatOffers, type Offer } from '../market/offer.js';
import { bestBy } from '../market/weights.js';
import { dirichlet, randomStream } from '../support/random.js';
import { optimum, WORK_PER_EFFORT } from './optimum.js';

/** For each type, the search ends when this many mixes in a row were covered already, or after `MIXES`. */
const COVERED_IN_A_ROW = 50;
const MIXES = 200;
/** Uniform, lopsided and nearly even mixes, in turn. */
const CONCENTRATIONS = [1, 0.3, 1, 4];

export function frontierTolerance(rounds: number): number {
  return Math.min(1e-4, 1 / Math.sqrt(rounds));
}

/**
 * A short list of curves among which one is within `tolerance` of the optimum for almost any mix of
 * buyers. It depends on the valuations alone, so it tells a learner nothing about who will come.
 */
export function frontier(
  market: Market,
  tolerance: number,
  effort = 1,
  onProgress?: (share: number) => void,
): Offer[] {
  const offers = flatOffers(market);
  const count = market.types.length;
  const random = randomStream('frontier', 'mixes').next;
  const budget = effort * WORK_PER_EFFORT * Math.min(1 / 2, count / 30);
  const mixes = MIXES * count * effort;
  let [spent, covered] = [0, 0];
  for (let mix = 0; mix < mixes && covered < COVERED_IN_A_ROW * count && spent < budget; mix++) {
    const weights =
      mix === 0 ? market.types.map(() => 1 / count) : dirichlet(random, count, CONCENTRATIONS[mix % 4]);
    const hint = bestBy(offers, (offer) => offer.revenue(weights));
    // Good curves come early in a search and the proof late, so each mix gets a small share of the work.
    const found = optimum(market, weights, {
      hint,
      tolerance: tolerance / 2,
      work: (effort * WORK_PER_EFFORT) / 2000,
    });
    spent += found.work + offers.length * count;
    covered++;
    if (found.revenue > hint.revenue(weights) + tolerance / 2) {
      offers.push(found.offer);
      covered = 0;
    }
    onProgress?.(Math.max(spent / budget, mix / mixes));
  }
  return offers;
}
