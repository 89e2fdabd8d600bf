import type { Market } from '../market/market.js';
import { flatOffer, Offer } from '../market/offer.js';
import { earnedFrom, residualMarket, type Shoppers } from '../market/reserves.js';
import { bestBy, sum } from '../market/weights.js';
import { LIMITS } from '../support/limits.js';
import { optimum, type OptimumOptions } from './optimum.js';

/** Each of the two searches gets this share of the work once reserves are rounded, since neither can give a proof. */
const ROUNDED_SHARE = 1 / 16;

/** Buyers of one type, whose reserves lie from `least` to `reserve`. */
export interface ShopperRange extends Shoppers {
  readonly least: number;
}

/**
 * The best fixed curve against what rivals offered these buyers, and a bound on what any earns from one of them.
 * A lower reserve never makes a buyer pay less. So past the planner's limit on types, reserves rounded up give a
 * curve, and reserves rounded down give a true bound.
 */
export function bestReply(
  market: Market,
  shoppers: readonly ShopperRange[],
  options: OptimumOptions & { readonly work: number },
): { offer: Offer; upperBound: number } {
  const open = shoppers.filter(({ type, least }) => market.types[type].value(market.size) > least);
  const groups = merged(open, LIMITS.types);
  const isExact = groups.every(({ least, reserve }) => least === reserve);
  const total = sum(shoppers.map(({ weight }) => weight));

  function solve(given: readonly Shoppers[]): { offer: Offer; upperBound: number } {
    const residual = residualMarket(market, given);
    if (!residual) return { offer: flatOffer(market, 0), upperBound: 0 };
    const work = options.work * (isExact ? 1 : ROUNDED_SHARE);
    const { offer, upperBound } = optimum(residual.market, residual.weights, { ...options, work });
    return {
      offer: new Offer(market, offer.steps),
      upperBound: (upperBound * sum(residual.weights)) / total,
    };
  }

  const high = solve(groups);
  if (isExact) return high;
  const low = solve(groups.map((group) => ({ ...group, reserve: group.least })));
  const offer = bestBy([high.offer, low.offer], (each) => earnedFrom(market, each, shoppers));
  return { offer, upperBound: low.upperBound };
}

/** At most `most` ranges. Neighbours of one type are joined, first those that move the fewest buyers the least. */
export function merged(ranges: readonly ShopperRange[], most: number): ShopperRange[] {
  const left = ranges.toSorted((a, b) => a.type - b.type || a.least - b.least);
  const joined = (k: number): ShopperRange => ({
    ...left[k],
    reserve: Math.max(left[k].reserve, left[k + 1].reserve),
    weight: left[k].weight + left[k + 1].weight,
  });
  const blur = ({ weight, reserve, least }: ShopperRange) => weight * (reserve - least);
  const costOf = (k: number) =>
    left[k].type === left[k + 1]?.type ? blur(joined(k)) - blur(left[k]) - blur(left[k + 1]) : Infinity;
  const costs = left.map((_, k) => costOf(k));
  while (left.length > most) {
    const k = costs.indexOf(Math.min(...costs));
    left.splice(k, 2, joined(k));
    costs.splice(k, 2, costOf(k));
    if (k > 0) costs[k - 1] = costOf(k - 1);
  }
  return left;
}
