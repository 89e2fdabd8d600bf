import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { exponential } from '../../src/support/random.js';
import { Leader } from './support/leader.js';

/**
 * Algorithm 4 as printed, with Theorem 5.1's theta. A curve's summed reward is credits . payments: a sale
 * credits the buyer's type, and a walk-away credits every type that would not have bought. That second
 * rule gives it linear regret from three types on; docs/results.md has the counterexample.
 */
export function ftpl({ market, candidates, rounds, random }: LearnerContext, given?: number): Learner {
  const m = market.types.length;
  const theta = given ?? Math.sqrt((1 + Math.log(candidates.length)) / (m * m * rounds));
  const perturbations = candidates.map(() => exponential(random) / theta);
  const leader = new Leader(candidates, perturbations);
  const credits = new Float64Array(m);
  let posted = candidates[0];
  return {
    post: () => (posted = leader.best(credits)),
    observe(feedback) {
      if (feedback.kind === 'sale') credits[feedback.typeIndex]++;
      else for (let i = 0; i < m; i++) if (!posted.buys[i]) credits[i]++;
    },
    save: () => [...credits],
    restore: (state: number[]) => credits.set(state),
  };
}
