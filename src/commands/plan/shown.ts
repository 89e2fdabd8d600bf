import { lowEnd } from '../../market/fitted.js';
import { guaranteedRevenue } from '../../market/guarantee.js';
import { createMarket } from '../../market/market.js';
import { shownSteps, stepsInMoney } from '../../market/price-list.js';
import type { Spec } from '../../protocol/spec.js';
import type { Plan } from '../plan.js';
import { ONE_PERCENT } from './found.js';
import { score } from './score.js';

/** A plan for people to read: its list has the currency's decimals, and its figures are those of that list. */
export function shownPlan(plan: Plan, spec: Spec): Plan {
  const { roundPrices, spreads, prices, types } = plan;
  if (roundPrices) return plan;
  const steps = shownSteps(plan.steps, spec);
  const market = createMarket(spec.market);
  const low = lowEnd(spec.market);
  const weights = types.map(({ weight }) => weight);
  const scored = score(market, steps, weights, spreads);
  const guarantee = (margin: number) => guaranteedRevenue(market, steps, weights, margin);
  return {
    ...plan,
    priceList: stepsInMoney(steps, spec),
    listRevenue: scored.revenue,
    ...(low && { lowRevenue: score(createMarket(low), steps, weights, spreads).revenue }),
    ...(!spreads && { revenueAtOnePercent: guarantee(ONE_PERCENT) }),
    ...(prices.margin && { guaranteedRevenue: guarantee(prices.margin) }),
    types: types.map((type, k) => ({
      ...type,
      listAmount: scored.types[k].amount,
      chances: scored.types[k].chances,
    })),
  };
}
