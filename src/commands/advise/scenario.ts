import { FIGURES } from '../../inference/posterior.js';
import { valueAt } from '../../market/valuation.js';
import { MOST_SPREAD, revenuesOf, roomFor, type Demand } from '../../market/varied.js';
import { bestBy, sum } from '../../market/weights.js';
import { Sample } from '../../support/statistics.js';
import type { Advised } from '../advise.js';

const DIGITS = 4;
const ROUNDS = 10_000;
/** For a source without a currency, if its budgets or prices turn out to be above 1. */
const SOME_CURRENCY = 'units';

const brief = (value: number) => Number(value.toPrecision(DIGITS));

/** The market that the history suggests, with the advised list as its seller, as an author would write it. */
export function fittedScenario(advised: Advised): object {
  const { advice, market, tiers } = advised;
  const demand = typicalDemand(advised);
  const types = market.types.map(({ name, valuation, budget }, type) => ({
    name,
    budget: brief(budget * Math.exp(demand[type].shift)),
    valuation,
  }));
  const spreads = demand.map(({ spread }) => Math.min(MOST_SPREAD, brief(spread)));
  const byName = (values: readonly number[]) =>
    Object.fromEntries(types.map(({ name }, type) => [name, values[type]]));
  // A run has no room for a price that none of its buyers would pay.
  const highest = Math.max(...types.map(({ budget }, type) => budget * roomFor(spreads[type])));
  const priceList = advice.priceList.map(({ upTo, price }) => ({ upTo, price: Math.min(price, highest) }));
  const isAboveOne =
    priceList.some(({ price }) => price > 1) ||
    types.some(({ budget, valuation }) => budget * valueAt(valuation, market.size) > 1);
  const currency = advice.currency ?? (isAboveOne ? SOME_CURRENCY : undefined);
  return {
    description:
      'One market that agrees with the sales given to datamarket advise, with the advised list as its seller',
    learner: { kind: 'fixed', priceList },
    buyers: { kind: 'stochastic', weights: byName(demand.map(({ weight }) => brief(weight))) },
    behaviour: { kind: 'varied', spread: byName(spreads) },
    ...(tiers && { tiers }),
    rounds: ROUNDS,
    seed: advice.seed,
    market: { ...(currency && { currency }), size: market.size, types },
  };
}

/** The draw that is nearest the middle in every figure. The means of the figures might not explain the history together. */
function typicalDemand({ advice, market, demands }: Advised): Demand {
  const figures = market.types.flatMap((_, type) =>
    FIGURES.map((figure) => demands.map((demand) => figure(demand[type]))),
  );
  const earned = standardised(revenuesOf(market, advice.priceList, demands));
  const distances = figures.map(standardised);
  // What the list earns counts as much as all the rest.
  const distanceOf = (draw: number) =>
    earned[draw] ** 2 + sum(distances.map((each) => each[draw] ** 2)) / figures.length;
  return demands[bestBy([...demands.keys()], (draw) => -distanceOf(draw))];
}

function standardised(values: readonly number[]): number[] {
  const sample = new Sample();
  for (const value of values) sample.add(value);
  return values.map((value) => (value - sample.mean) / (sample.deviation || 1));
}
