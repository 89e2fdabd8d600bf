import type { Market } from './market.js';
import { chooseStep, WALKS_AWAY } from './purchase.js';
import { reduceSteps, type Step } from './steps.js';
import { dot } from './weights.js';

/** The least and the most that one amount may be worth to each type. */
export interface Bounds {
  readonly amount: number;
  readonly low: readonly number[];
  readonly high: readonly number[];
}

export function boundsAt({ types }: Market, amount: number, margin: number): Bounds {
  const values = types.map(({ value }) => value(amount));
  return {
    amount,
    low: values.map((value) => (1 - margin) * value),
    high: values.map((value) => (1 + margin) * value),
  };
}

/**
 * The cheapest step that a buyer may take, given her lowest and highest utility for each. She may walk away
 * if she does at the lowest. She may take a step if she does when it alone is at its highest.
 */
export function cheapestChoice(
  lowest: number[] | Float64Array,
  highest: ArrayLike<number>,
  steps = lowest.length,
): number {
  const sure = chooseStep(lowest, steps);
  for (let k = 0; k < sure; k++) {
    if (highest[k] <= lowest[sure]) continue;
    const kept = lowest[k];
    lowest[k] = highest[k];
    const isChosen = chooseStep(lowest, steps) === k;
    lowest[k] = kept;
    if (isChosen) return k;
  }
  return sure;
}

/** The least that a curve earns if each value may be off by the share `margin`, at each amount by itself. */
export function guaranteedRevenue(
  market: Market,
  given: readonly Step[],
  weights: readonly number[],
  margin: number,
): number {
  const steps = reduceSteps(given);
  const bounds = steps.map(({ upTo }) => boundsAt(market, upTo, margin));
  const payments = market.types.map((_, type) => {
    const step = cheapestChoice(
      steps.map(({ price }, k) => bounds[k].low[type] - price),
      steps.map(({ price }, k) => bounds[k].high[type] - price),
    );
    return step === WALKS_AWAY ? 0 : steps[step].price;
  });
  return dot(weights, payments);
}
