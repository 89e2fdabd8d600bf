import { z } from 'zod';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { exponential } from '../../../src/support/random.js';
import { Leader } from '../support/leader.js';

/** Below this, a perturbation could overflow. */
const LEAST_THETA = 1e-100;

/**
 * Algorithm 4 as printed, with Theorem 5.1's theta. A curve's summed reward is credits . payments: a sale
 * credits the buyer's type, and a walk-away credits every type that would not have bought. That second
 * rule gives it linear regret from three types on; docs/background/results.md has the counterexample.
 */
export const ftpl = describeLearner({
  name: 'ftpl',
  group: 'any buyers',
  description:
    "The paper's Algorithm 4; with three or more types its regret may grow by the same amount every round",
  options: { theta: z.number().min(LEAST_THETA).optional() },
  caution: ({ types }) =>
    types.length < 3
      ? undefined
      : 'Caution: with three or more types the regret of ftpl may grow by the same amount every round. Use hedge for a guarantee.',
  create({ market, candidates, rounds, random }, options) {
    const types = market.types.length;
    const theta = options.theta ?? Math.sqrt((1 + Math.log(candidates.length)) / (types * types * rounds));
    const perturbations = candidates.map(() => exponential(random) / theta);
    const leader = new Leader(candidates, perturbations);
    const credits = new Float64Array(types);
    let posted = candidates[0];
    return {
      post() {
        posted = leader.best(credits);
        return posted;
      },
      observe(feedback) {
        if (feedback.kind === 'sale') credits[feedback.typeIndex]++;
        else for (let i = 0; i < types; i++) if (!posted.buys[i]) credits[i]++;
      },
      save: () => [...credits],
      restore: (state: number[]) => credits.set(state),
    };
  },
});
