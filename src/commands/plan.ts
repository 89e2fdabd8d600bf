import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { fixedMix, nameOf } from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import { guaranteedRevenue } from '../market/guarantee.js';
import { createMarket } from '../market/market.js';
import { inMoney, moneyOf, type Money } from '../market/money.js';
import { flatOffers, Offer } from '../market/offer.js';
import { printableSteps } from '../market/price-list.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { normalised } from '../market/weights.js';
import { bestList } from '../planning/lists/best-list.js';
import { PROVEN } from '../planning/optimum.js';
import { PriceSet } from '../planning/price-set.js';
import { grouped, quote } from '../support/text.js';
import { resolveScenario, type Resolved } from '../scenario/resolve.js';
import { countArrivals } from '../games/buyer-side.js';
import { progressOfPlanner } from '../games/planned-market.js';
import { assumptionsOf } from './plan/assumptions.js';
import { termsOf, type Rounding } from './plan/terms.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';

const MOST_COUNTED = 1e9;
export const ONE_PERCENT = 0.01;

export interface PlanOptions extends Overrides, Reporting, Rounding {}

/** Revenues are per buyer, and run from 0 to 1. Only `priceList` is in the currency, if there is one. */
export interface Plan extends Money, Rounding {
  readonly name: string;
  readonly size: number;
  /** What `steps` earn. */
  readonly revenue: number;
  /** What the best of all curves found earns. It is above `revenue` only with a grid, a margin, tiers or rounding. */
  readonly optimum: number;
  /** No curve earns more. */
  readonly upperBound: number;
  /** Whether `optimum` is within 1e-6 of `upperBound`. If not, raise `effort`. */
  readonly proven: boolean;
  /** What the best single price earns. */
  readonly flatRevenue: number;
  readonly steps: readonly Step[];
  /** `steps` as they are printed: cut to a few decimals in such a way that nobody buys less. */
  readonly priceList: readonly Step[];
  /** What `priceList` earns. */
  readonly listRevenue: number;
  /** The least that `priceList` earns if any value may be off by 1%. */
  readonly revenueAtOnePercent: number;
  /** With a margin: the least that `steps` and `priceList` earn within it. */
  readonly guaranteedRevenue?: number;
  /** With a margin, tiers or rounding: whether it is proven that no list within them is better. */
  readonly listProven?: boolean;
  /** The curve that earns `optimum`. */
  readonly optimalSteps: readonly Step[];
  readonly types: readonly {
    readonly name: string;
    readonly weight: number;
    readonly amount: number;
    readonly payment: number;
    /** What she buys from `priceList`: `amount` or, after a near tie, more. */
    readonly listAmount: number;
  }[];
  readonly prices: PricesReport;
}

/** The revenue-optimal price curve for a scenario's mix of buyers. */
export async function plan(source: Source, options: PlanOptions = {}): Promise<Plan> {
  return planFor(await resolveScenario(source, options), options);
}

export function planFor(scenario: Resolved, options: Reporting & Rounding): Plan {
  const { onNote, onProgress, roundPrices, roundAmounts } = options;
  const { spec } = scenario;
  const terms = termsOf(spec, options);
  const market = createMarket(spec.market);
  const prices = new PriceSet(market, { ...spec, onProgress: progressOfPlanner(onProgress) });
  const weights = mixOf(scenario, onNote);
  if (spec.behaviour)
    onNote?.(`The plan is for rational buyers, not for ${quote(nameOf(spec.behaviour))} ones.`);
  if (spec.rivals)
    onNote?.(
      'The plan is for a lone seller. For the best reply to rivals, run the scenario, and see its optimal curve.',
    );
  if (spec.beliefs) onNote?.("The plan is for the true market. The seller's beliefs count only in a run.");
  for (const note of assumptionsOf(scenario)) onNote?.(note);
  const best = prices.optimum(weights);
  const optimum = best.offer.revenue(weights);
  const limited = terms && bestList(market, weights, terms, best.offer, spec.effort);
  const found = limited?.offer ?? prices.best(weights, best.offer);
  const listed = new Offer(market, roundPrices ? found.steps : printableSteps(found.steps, spec));
  // A guarantee must hold for the list that is typed in, so that list is the answer.
  const offer = spec.margin ? listed : found;
  const guarantee = (margin: number) => guaranteedRevenue(market, listed.steps, weights, margin);
  return {
    name: spec.name,
    size: market.size,
    ...moneyOf(spec),
    ...(roundPrices && { roundPrices }),
    ...(roundAmounts && { roundAmounts }),
    revenue: offer.revenue(weights),
    optimum,
    upperBound: Math.max(optimum, best.upperBound),
    proven: best.upperBound - optimum <= PROVEN,
    flatRevenue: Math.max(...flatOffers(market).map((flat) => flat.revenue(weights))),
    steps: offer.steps,
    priceList: listed.steps.map(({ upTo, price }) => ({ upTo, price: inMoney(price, spec) })),
    listRevenue: listed.revenue(weights),
    revenueAtOnePercent: guarantee(ONE_PERCENT),
    ...(spec.margin && { guaranteedRevenue: guarantee(spec.margin) }),
    ...(limited && {
      listProven: limited.isProven || (!spec.margin && best.upperBound - found.revenue(weights) <= PROVEN),
    }),
    optimalSteps: best.offer.steps,
    types: market.types.map(({ name }, type) => ({
      name,
      weight: weights[type],
      amount: offer.amounts[type],
      payment: offer.payments[type],
      listAmount: listed.amounts[type],
    })),
    prices: prices.report,
  };
}

/** An adversary has no mix of its own, so the plan is the best curve in hindsight for the buyers it sends. */
function mixOf(scenario: Resolved, onNote: Reporting['onNote']): readonly number[] {
  const { buyers, rounds, seed } = scenario.spec;
  const mix = fixedMix(scenario.spec);
  if (mix) return mix;
  if (isReactive(buyers)) {
    throw new InputError(
      'buyers: reactive arrivals depend on the prices, so they have no mix to plan for. Give --weights.',
    );
  }
  if (rounds > MOST_COUNTED) {
    throw new InputError(
      `rounds: counting ${grouped(rounds)} scripted buyers would take too long. Give --weights.`,
    );
  }
  onNote?.(`The weights are each type's share of the ${grouped(rounds)} scripted buyers, with seed ${seed}.`);
  return normalised(countArrivals(scenario));
}
