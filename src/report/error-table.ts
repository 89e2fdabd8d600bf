import { guaranteedRevenue } from '../market/guarantee.js';
import type { Market } from '../market/market.js';
import { chooseStep, WALKS_AWAY } from '../market/purchase.js';
import type { Step } from '../market/steps.js';
import { demandOf, revenueOf, type Demand } from '../market/varied.js';
import { dot, sum } from '../market/weights.js';
import type { Plan } from '../commands/plan.js';
import type { PlanData } from './data.js';
import { brief } from './market-data.js';

/** Errors are shown up to this, or to three times the margin. */
const LARGEST_ERROR = 0.05;
/** Where budgets vary, small errors change little. */
const LARGEST_VARIED_ERROR = 0.5;
const ERRORS = 50;

/** What a plan's printed list earns at each size of error in the valuations. */
export function errorTable(market: Market, plan: Plan): PlanData['errors'] {
  const { priceList, scale = 1, flatRevenue, prices, spreads } = plan;
  const steps = priceList.map(({ upTo, price }) => ({ upTo, price: price / scale }));
  const weights = plan.types.map(({ weight }) => weight);
  const largest = Math.min(
    1,
    Math.max(spreads ? LARGEST_VARIED_ERROR : LARGEST_ERROR, 3 * (prices.margin ?? 0)),
  );
  const spaced = Array.from({ length: ERRORS + 1 }, (_, k) => brief((largest * k) / ERRORS));
  return [...new Set([...spaced, prices.margin ?? 0])]
    .sort((a, b) => a - b)
    .map((error) => ({
      error,
      ...(spreads
        ? whereVaried(market, steps, demandOf(weights, spreads), error)
        : {
            sure: guaranteedRevenue(market, steps, weights, error),
            mean: dot(
              weights,
              market.types.map(({ value }) => meanPayment(steps, value, error)),
            ),
          }),
      flat: (1 - error) * flatRevenue,
    }));
}

/** The mean is over evenly spaced factors. */
function whereVaried(market: Market, steps: readonly Step[], demand: Demand, error: number) {
  const earnedAt = (factor: number) =>
    revenueOf(
      market,
      steps,
      demand.map((crowd) => ({ ...crowd, shift: Math.log(factor) })),
    );
  const factors = Array.from({ length: ERRORS }, (_, k) => 1 + error * ((2 * k + 1) / ERRORS - 1));
  return { sure: earnedAt(1 - error), mean: sum(factors.map(earnedAt)) / ERRORS };
}

/** Her whole valuation is off by one factor, drawn evenly from 1 - error to 1 + error. */
function meanPayment(steps: readonly Step[], value: (amount: number) => number, error: number): number {
  const options = [
    { value: 0, price: 0 },
    ...steps.map(({ upTo, price }) => ({ value: value(upTo), price })),
  ];
  const paymentAt = (factor: number) => {
    const chosen = chooseStep(options.slice(1).map((option) => factor * option.value - option.price));
    return chosen === WALKS_AWAY ? 0 : steps[chosen].price;
  };
  if (error === 0) return paymentAt(1);
  // Her choice changes only at a factor that makes two options equally good.
  const ties = options.flatMap((a, k) =>
    options.slice(k + 1).map((b) => (b.price - a.price) / (b.value - a.value)),
  );
  const ends = [
    1 - error,
    ...ties.filter((tie) => Math.abs(tie - 1) < error).sort((a, b) => a - b),
    1 + error,
  ];
  return sum(ends.slice(1).map((end, k) => (end - ends[k]) * paymentAt((end + ends[k]) / 2))) / (2 * error);
}
