import { defineArrivals, defineScenario } from 'datamarket';
import { map, scan } from 'rxjs';

/** Regulars stay away for a while after each rise in the price of the first step, and passers-by take their place. */
const churn = defineArrivals({
  name: 'churn',
  reactive: true,
  create:
    ({ random, params }) =>
    (ticks) =>
      ticks.pipe(
        scan(
          (before, { round, last }) => {
            const price = last?.steps[0].price ?? Infinity;
            const awayUntil = price > before.price ? round + params.sulk : before.awayUntil;
            return { price, awayUntil, isAway: round < awayUntil };
          },
          { price: Infinity, awayUntil: 0, isAway: false },
        ),
        map(({ isAway }) => (!isAway && random() < params.regulars ? 'regular' : 'passer-by')),
      ),
});

export default defineScenario({
  description: 'Reactive arrivals: regular customers leave for a while after each price rise',
  params: { regulars: 0.6, sulk: 20 },
  market: {
    size: 10_000,
    types: [
      { name: 'passer-by', valuation: { kind: 'power-law', alpha: 0.3, beta: 0.5, gamma: 0.5 } },
      { name: 'regular', valuation: { kind: 'power-law', alpha: 0.95, beta: 1.5, gamma: 0.3 } },
    ],
  },
  buyers: churn,
  learner: 'tracking',
  rounds: 20_000,
  seed: 1,
});
