// Run it:      datamarket run scenario.ts
// Compare:     datamarket run scenario.ts --learner guarded (the built-in learner to pick)
// For types in your editor, install datamarket in this folder. Running needs no install.
import { defineLearner, defineScenario } from 'datamarket';

// A learner: every 500 rounds, post the best curve for the sales of the last 500.
const recent = defineLearner({
  name: 'recent',
  create({ market, plan }) {
    const sales = market.types.map(() => 1);
    let curve = plan(sales);
    return {
      post: () => curve,
      observe(feedback) {
        if (feedback.kind === 'sale') sales[feedback.typeIndex]++;
        if (feedback.round % 500 === 0) {
          curve = plan(sales);
          sales.fill(1);
        }
      },
    };
  },
});

export default defineScenario({
  name: 'starter',
  market: {
    size: 100_000,
    types: [
      { name: 'hobbyist', valuation: { kind: 'power-law', alpha: 0.45, beta: 0.5, gamma: 0.5 } },
      { name: 'lab', valuation: { kind: 'power-law', alpha: 0.95, beta: 3, gamma: 0.3 } },
    ],
  },
  // An adversary: labs crowd out hobbyists as time goes on. Draw from `random`, and runs repeat exactly.
  *buyers({ rounds, random }) {
    for (let round = 1; round <= rounds; round++) yield random() < round / rounds ? 'lab' : 'hobbyist';
  },
  learner: recent,
  rounds: 20_000,
  seed: 1,
});
