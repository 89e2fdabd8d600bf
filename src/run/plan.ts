import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { fixedMix, nameOf } from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import { flatOffers } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { normalised } from '../market/weights.js';
import { PROVEN } from '../planning/optimum.js';
import { grouped, quote } from '../support/text.js';
import { resolveScenario, type Resolved } from '../scenario/resolve.js';
import { countArrivals } from './buyers.js';
import { PlannedMarket } from './planned-market.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';

const MOST_COUNTED = 1e9;

export interface PlanOptions extends Overrides, Reporting {}

/** Revenues are per buyer. */
export interface Plan {
  readonly name: string;
  readonly size: number;
  /** What `steps` earn. */
  readonly revenue: number;
  /** What the best of all curves found earns. It is above `revenue` only when prices come from a grid. */
  readonly optimum: number;
  /** No curve earns more. */
  readonly upperBound: number;
  /** Whether `optimum` is within 1e-6 of `upperBound`. If not, raise `effort`. */
  readonly proven: boolean;
  /** What the best single price earns. */
  readonly flatRevenue: number;
  readonly steps: readonly Step[];
  /** The curve that earns `optimum`. */
  readonly optimalSteps: readonly Step[];
  readonly types: readonly {
    readonly name: string;
    readonly weight: number;
    readonly amount: number;
    readonly payment: number;
  }[];
  readonly prices: PricesReport;
}

/** The revenue-optimal price curve for a scenario's mix of buyers. */
export async function plan(source: Source, options: PlanOptions = {}): Promise<Plan> {
  return planFor(await resolveScenario(source, options), options);
}

export function planFor(scenario: Resolved, { onNote, onProgress }: Reporting): Plan {
  const { spec } = scenario;
  const { market, prices } = new PlannedMarket(spec, {}, onProgress);
  const weights = mixOf(scenario, onNote);
  if (spec.behaviour)
    onNote?.(`The plan is for rational buyers, not for ${quote(nameOf(spec.behaviour))} ones.`);
  const best = prices.optimum(weights);
  const offer = prices.best(weights, best.offer);
  const optimum = best.offer.revenue(weights);
  return {
    name: spec.name,
    size: market.size,
    revenue: offer.revenue(weights),
    optimum,
    upperBound: Math.max(optimum, best.upperBound),
    proven: best.upperBound - optimum <= PROVEN,
    flatRevenue: Math.max(...flatOffers(market).map((flat) => flat.revenue(weights))),
    steps: offer.steps,
    optimalSteps: best.offer.steps,
    types: market.types.map(({ name }, type) => ({
      name,
      weight: weights[type],
      amount: offer.amounts[type],
      payment: offer.payments[type],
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
