import { progressOfPlanner } from '../../games/planned-market.js';
import { guaranteedRevenue } from '../../market/guarantee.js';
import { flatOffers, Offer } from '../../market/offer.js';
import { printableSteps } from '../../market/price-list.js';
import { bestList } from '../../planning/lists/best-list.js';
import { PROVEN } from '../../planning/optimum.js';
import { PriceSet } from '../../planning/price-set.js';
import type { Reporting } from '../../scenario/types.js';
import { ONE_PERCENT, type Found, type PlanProblem } from './found.js';

export function planRational(
  { spec, market, weights, terms }: PlanProblem,
  { onProgress }: Reporting,
): Found {
  const prices = new PriceSet(market, { ...spec, onProgress: progressOfPlanner(onProgress) });
  const best = prices.optimum(weights);
  const optimum = best.offer.revenue(weights);
  const limited = terms && bestList(market, weights, terms, best.offer, spec.effort);
  const found = limited?.offer ?? prices.best(weights, best.offer);
  const listed = new Offer(market, terms?.priceUnit ? found.steps : printableSteps(found.steps, spec)).steps;
  const guarantee = (margin: number) => guaranteedRevenue(market, listed, weights, margin);
  return {
    // A guarantee must hold for the list that is typed in, so that list is the answer.
    steps: spec.margin ? listed : found.steps,
    listed,
    optimum,
    optimalSteps: best.offer.steps,
    upperBound: Math.max(optimum, best.upperBound),
    proven: best.upperBound - optimum <= PROVEN,
    flatRevenue: Math.max(...flatOffers(market).map((flat) => flat.revenue(weights))),
    revenueAtOnePercent: guarantee(ONE_PERCENT),
    ...(spec.margin && { guaranteedRevenue: guarantee(spec.margin) }),
    ...(limited && {
      listProven: limited.isProven || (!spec.margin && best.upperBound - found.revenue(weights) <= PROVEN),
    }),
    prices: prices.report,
  };
}
