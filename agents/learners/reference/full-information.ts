import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import { ExponentialWeights } from '../support/exponential-weights.js';
import { Leader, undominated } from '../support/leader.js';

/** Outside the learner contract: it is told every buyer's type, even if she walks away. */
export interface InformedSeller extends Learner {
  reveal(type: number): void;
}

/** For stochastic buyers: the best candidate for the types so far. */
export function followTheLeader({ market, candidates }: LearnerContext): InformedSeller {
  const counts = new Float64Array(market.types.length);
  const leader = new Leader(candidates);
  return {
    post: () => leader.best(counts),
    observe() {},
    reveal: (type) => counts[type]++,
    save: () => [...counts],
    restore: (state: number[]) => counts.set(state),
  };
}

/** For any other buyers: exponential weights at the full-information rate, sqrt(8 ln K / T). */
export function informedHedge({ candidates, rounds, random }: LearnerContext): InformedSeller {
  const experts = undominated(candidates).map((k) => candidates[k]);
  const eta = Math.sqrt((8 * Math.log(experts.length)) / rounds);
  const weights = new ExponentialWeights(experts);
  return {
    post: () => weights.draw(random()),
    observe() {},
    reveal: (type) => weights.credit(type, eta),
    save: () => weights.save(),
    restore: (state: number[][]) => weights.restore(state),
  };
}
