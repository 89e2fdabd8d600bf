import { printableSteps } from '../../market/price-list.js';
import type { Step } from '../../market/steps.js';
import { demandOf, revenueOf } from '../../market/varied.js';
import { bestBy } from '../../market/weights.js';
import { bestVaried, variedBound } from '../../planning/varied/optimum.js';
import { spreadsOf } from '../../protocol/spec.js';
import type { Reporting } from '../../scenario/types.js';
import { ONE_PERCENT, type Found, type PlanProblem } from './found.js';

/** One price is found with this share of the effort. */
const FLAT_EFFORT = 0.02;

export function planVaried({ spec, market, weights, terms = {} }: PlanProblem, { onNote }: Reporting): Found {
  const { effort, tiers, margin, prices } = spec;
  if (margin)
    onNote?.('The plan has no margin: a list for budgets that vary does not stand on exact values.');
  if (prices.kind !== 'frontier')
    onNote?.(`Where budgets vary, the plan does not keep to the ${prices.kind} grid.`);
  const demand = demandOf(weights, spreadsOf(spec) as number[]);
  const earned = (steps: readonly Step[]) => revenueOf(market, steps, demand);
  const free = bestVaried(market, demand, {}, effort);
  const flat = bestVaried(market, demand, { tiers: 1 }, effort * FLAT_EFFORT);
  const isLimited = (tiers ?? terms.priceUnit ?? terms.amountUnit) !== undefined;
  const steps = isLimited ? bestVaried(market, demand, terms, effort) : free;
  const listed = terms.priceUnit ? steps : printableSteps(steps, spec);
  const optimalSteps = bestBy([free, steps], earned);
  if (optimalSteps.at(-1)?.price === 1)
    onNote?.(
      'Without a currency no price is above 1, and a higher one would earn more. Add --currency USD, say.',
    );
  const poorer = demand.map((crowd) => ({ ...crowd, shift: Math.log(1 - ONE_PERCENT) }));
  return {
    steps,
    listed,
    optimum: earned(optimalSteps),
    optimalSteps,
    upperBound: Math.max(earned(optimalSteps), variedBound(market, demand)),
    proven: false,
    flatRevenue: earned(flat),
    revenueAtOnePercent: revenueOf(market, listed, poorer),
    ...(isLimited && { listProven: false }),
    prices: { kind: 'frontier', ...(tiers && { tiers }) },
  };
}
