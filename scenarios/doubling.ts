import { defineScenario } from 'datamarket';

export default defineScenario({
  description: 'A generator adversary: each type in turn, for twice as long as the one before',
  market: {
    size: 10_000,
    types: [
      { name: 'thrifty', valuation: (n) => (0.35 * n) / (n + 20) },
      { name: 'rich', valuation: (n) => n / (n + 200) },
    ],
  },
  *buyers({ types }) {
    for (let turn = 0; ; turn++) {
      for (let k = 0; k < 2 ** turn; k++) yield types[turn % types.length];
    }
  },
  learner: 'hedge',
  rounds: 100_000,
  seed: 1,
});
