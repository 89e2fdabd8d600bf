import type { Market } from '../../market/market.js';
import type { PricesReport } from '../../market/prices.js';
import type { Step } from '../../market/steps.js';
import type { Terms } from '../../planning/lists/best-list.js';
import type { Spec } from '../../protocol/spec.js';

export const ONE_PERCENT = 0.01;

export interface PlanProblem {
  readonly spec: Spec;
  readonly market: Market;
  readonly weights: readonly number[];
  readonly terms: Terms | undefined;
}

/** The part of a plan that depends on how the buyers behave. */
export interface Found {
  readonly steps: readonly Step[];
  /** `steps` as they are printed. */
  readonly listed: readonly Step[];
  /** What the best of all curves found earns. It is above `revenue` only with a grid, a margin, tiers or rounding. */
  readonly optimum: number;
  /** The curve that earns `optimum`. */
  readonly optimalSteps: readonly Step[];
  /** No curve earns more. */
  readonly upperBound: number;
  /** Whether `optimum` is within 1e-6 of `upperBound`. If not, raise `effort`. Never where budgets vary. */
  readonly proven: boolean;
  /** What the best single price earns. */
  readonly flatRevenue: number;
  /** The least that `priceList` earns if any value may be off by 1%. Where budgets vary: if all are 1% lower. */
  readonly revenueAtOnePercent: number;
  /** With a margin: the least that `steps` and `priceList` earn within it. */
  readonly guaranteedRevenue?: number;
  /** With a margin, tiers or rounding: whether it is proven that no list within them is better. */
  readonly listProven?: boolean;
  readonly prices: PricesReport;
}
