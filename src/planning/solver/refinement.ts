// To refine is to cut curved segments into shorter ones, whose straight lines fit the valuations better.
import type { Market } from '../../market/market.js';
import { refined, type Domain } from './domain.js';
import type { Flow } from './flows.js';
import type { Lottery } from './lottery.js';

/** A little at a time, because every new knot slows each later pivot. */
const SEGMENTS_AT_A_TIME = 6;
const PIECES = 4;

/** Whether the lotteries use a knot beside which some valuation is only approximated. */
export function isApproximate(lotteries: readonly Lottery[], domains: readonly Domain[]): boolean {
  return lotteries.some((lottery, type) =>
    lottery.some(({ position }) => domains[type].knots[position].error > 0),
  );
}

/** How much of the bound is owed to enclosing curved valuations between straight lines. */
export function approximationError(
  lotteries: readonly Lottery[],
  domains: readonly Domain[],
  weights: readonly number[],
  flows: readonly Flow[],
): number {
  let error = 0;
  lotteries.forEach((lottery, type) => {
    for (const { position, share } of lottery) {
      const { values, high, low } = domains[type].knots[position];
      error += share * weights[type] * (high[type] - values[type]);
      for (const { envier, owner, size } of flows) {
        if (owner === type)
          error += share * size * (high[type] - values[type] + values[envier] - low[envier]);
      }
    }
  });
  return error;
}

/** Refines the curved segments whose knots have the least losses, which is where the bound is decided. */
export function refinedWhereBest(market: Market, domain: Domain, losses: readonly number[]): Domain {
  const { knots, joined } = domain;
  const curved: { k: number; loss: number }[] = [];
  for (let k = 0; k < knots.length; k++) {
    if (!joined[k] || knots[k].error === 0 || knots[k + 1].error === 0) continue;
    curved.push({ k, loss: Math.min(losses[k], losses[k + 1]) });
  }
  const chosen = curved.sort((a, b) => a.loss - b.loss).slice(0, SEGMENTS_AT_A_TIME);
  return refined(market, domain, new Set(chosen.map(({ k }) => k)), PIECES);
}
