import type { Market } from '../../market/market.js';
import type { Step } from '../../market/steps.js';
import { shareAbove, type Crowd, type Demand } from '../../market/varied.js';
import { sum } from '../../market/weights.js';
import { optimum } from '../optimum.js';
import { searchVaried, type VariedTerms } from './search.js';

/** At effort 1: under a second for a few types, and a few seconds for 25. */
const TRIES_PER_EFFORT = 200_000;
/** The optimum for buyers who do not vary is only a start, and gets a few hundredths of a second. */
const START_WORK = 2e7;
const DISCOUNTS = [1, 0.99, 0.97, 0.9, 0.8];
/** A step that adds less than this share of the revenue is left out. */
const LEAST_GAIN = 1e-5;
/** Enough to pin a logarithm to the last digits of a double. */
const NARROWINGS = 100;

/** The best list that we can find for a known demand. Prices are at most 1. */
export function bestVaried(market: Market, demand: Demand, terms: VariedTerms, effort: number): Step[] {
  const weights = demand.map(({ weight }) => weight);
  const { steps } = optimum(market, weights, { work: START_WORK }).offer;
  return searchVaried(market, terms, {
    demands: [demand],
    worthOf: ([revenue]) => revenue,
    starts: DISCOUNTS.map((share) => steps.map(({ upTo, price }) => ({ upTo, price: share * price }))),
    highestPrice: 1,
    leastGain: LEAST_GAIN,
    tries: effort * TRIES_PER_EFFORT,
  });
}

/**
 * What a seller earns who may post each type a list of her own, so no one list earns more. For a single type,
 * one price for all the data is best (Riley and Zeckhauser, 1983).
 */
export function variedBound({ types, size }: Market, demand: Demand): number {
  return sum(demand.map((crowd, type) => crowd.weight * types[type].value(size) * mostFrom(crowd)));
}

/** The most that one price earns from a crowd, as a share of their type's value. It has one peak. */
function mostFrom(crowd: Crowd): number {
  if (crowd.spread === 0) return 1;
  const earned = (threshold: number) => Math.exp(threshold) * shareAbove(threshold, crowd);
  let low = -1;
  let high = crowd.spread ** 2;
  for (let step = 0; step < NARROWINGS; step++) {
    const third = (high - low) / 3;
    if (earned(low + third) < earned(high - third)) low += third;
    else high -= third;
  }
  return earned(low);
}
