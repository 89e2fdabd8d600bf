import { Offer } from '../../market/offer.js';
import { demandOf, revenueOf } from '../../market/varied.js';
import { normalised } from '../../market/weights.js';
import { bestVaried, variedBound } from '../../planning/varied/optimum.js';
import { spreadsOf } from '../../protocol/spec.js';
import type { Earnings } from '../../simulation/ledger.js';
import type { Benchmark } from '../../simulation/summary.js';
import { PlannedMarket } from '../planned-market.js';

/** The effort of a search that is cut short: a few hundredths of a second. */
const HURRIED_EFFORT = 0.02;

/** A lone seller's market in which budgets vary. She is measured against the best list that a search finds for them. */
export class VariedMarket extends PlannedMarket {
  readonly #spreads = spreadsOf(this.spec) as number[];

  override readonly earnings: Earnings = ({ steps }, weights) =>
    revenueOf(this.market, steps, demandOf(weights, this.#spreads));

  override optimum(weights: readonly number[], work?: number): Benchmark {
    const { market, spec } = this;
    const demand = demandOf(normalised(weights), this.#spreads);
    const steps = bestVaried(market, demand, {}, work ? HURRIED_EFFORT : spec.effort);
    return { offer: new Offer(market, steps), upperBound: variedBound(market, demand) };
  }

  override oraclesCurve(weights: readonly number[]): Offer {
    const { spec } = this;
    const { market } = this.prices ?? this;
    const demand = demandOf(normalised(weights), this.#spreads);
    return new Offer(market, bestVaried(market, demand, { tiers: spec.tiers }, spec.effort));
  }
}
