import { normalCdf } from '../support/normal.js';
import type { Market } from './market.js';
import { TIE } from './purchase.js';
import type { Step } from './steps.js';

// Where budgets vary, a buyer's valuation is her type's times a factor, whose logarithm is normal.

/** Of the logarithm: 0.3 puts two buyers in three within 30% or so of their type's budget. */
export const USUAL_SPREAD = 0.3;
export const MOST_SPREAD = 3;

/** How many buyers there are of one type, and what they can spend. */
export interface Crowd {
  readonly weight: number;
  /** The mean logarithm of their factors. It is 0 if the type's budget is right. */
  readonly shift: number;
  readonly spread: number;
}

type Budgets = Omit<Crowd, 'weight'>;

/** A crowd for each type. */
export type Demand = readonly Crowd[];

export function demandOf(weights: readonly number[], spreads: readonly number[]): Demand {
  return spreads.map((spread, type) => ({ weight: weights[type], shift: 0, spread }));
}

/**
 * For each step, the logarithm of the least factor at which a buyer takes that step or a later one. Her utilities
 * are straight lines in the factor, so these are the slopes of the lower convex hull of price against value.
 */
export function thresholdsOf(value: (amount: number) => number, steps: readonly Step[]): number[] {
  const values = steps.map(({ upTo }) => value(upTo));
  const thresholds: number[] = [];
  let held = 0;
  let paid = 0;
  while (thresholds.length < steps.length) {
    let least = Infinity;
    let next = steps.length - 1;
    for (let k = thresholds.length; k < steps.length; k++) {
      const dearer = steps[k].price - paid;
      const slope = dearer <= 0 ? 0 : dearer / Math.max(0, values[k] - held);
      if (slope > least) continue;
      least = slope;
      next = k;
    }
    const threshold = Math.log(least) - TIE;
    while (thresholds.length <= next) thresholds.push(threshold);
    held = values[next];
    paid = steps[next].price;
  }
  return thresholds;
}

/** The share of a crowd whose factor reaches a threshold. */
export function shareAbove(threshold: number, { shift, spread }: Budgets): number {
  return normalCdf((shift - threshold) / spread);
}

/** The chance that a buyer of the crowd takes each step. With the rest, she walks away. */
export function chancesOf(thresholds: readonly number[], crowd: Budgets): number[] {
  const above = thresholds.map((threshold) => shareAbove(threshold, crowd));
  return above.map((share, k) => Math.max(0, share - (above[k + 1] ?? 0)));
}

/** What a list earns on average under each of several demands. */
export function revenuesOf({ types }: Market, steps: readonly Step[], demands: readonly Demand[]): number[] {
  const revenues = demands.map(() => 0);
  for (let type = 0; type < types.length; type++) {
    const thresholds = thresholdsOf(types[type].value, steps);
    let paid = 0;
    for (let k = 0; k < steps.length && thresholds[k] < Infinity; k++) {
      // Nobody takes a step whose threshold is that of the next.
      if (k + 1 < steps.length && thresholds[k + 1] === thresholds[k]) continue;
      const more = steps[k].price - paid;
      paid = steps[k].price;
      for (let d = 0; d < demands.length; d++) {
        const crowd = demands[d][type];
        revenues[d] += crowd.weight * more * shareAbove(thresholds[k], crowd);
      }
    }
  }
  return revenues;
}

export function revenueOf(market: Market, steps: readonly Step[], demand: Demand): number {
  return revenuesOf(market, steps, [demand])[0];
}

/** No type's best price is above her value of all the data times e^(spread^2). This is twice that factor. */
export function roomFor(spread: number): number {
  return 2 * Math.exp(spread * spread);
}

/** What a search for a list is asked, where budgets vary. */
export interface VariedSearch {
  /** One that is known, or several that are likely. */
  readonly demands: readonly Demand[];
  /** What a list is worth, given its revenue under each demand. It may reorder them. */
  readonly worthOf: (revenues: number[]) => number;
  /** At least one list to start from. */
  readonly starts: readonly (readonly Step[])[];
  readonly highestPrice: number;
  /** A step must add this share of the worth, or it is left out. */
  readonly leastGain: number;
  readonly tries: number;
}
