import { table } from './index.js';

// At this effort the sample is cut short, and the list lacks the best curve for the mix.
export const lacking = {
  market: {
    types: [
      table('a', [2, 0.2], [10, 0.25]),
      table('b', [3, 0.4], [10, 0.55]),
      table('c', [2, 0.3], [6, 0.7], [10, 0.72]),
      table('d', [2, 0.5], [10, 0.95]),
    ],
  },
  buyers: { kind: 'stochastic', weights: [9, 1, 1, 3] },
  effort: 1e-5,
  seed: 1,
};
export const fixed = { kind: 'frontier', grow: false };
