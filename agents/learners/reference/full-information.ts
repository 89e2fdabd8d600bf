import { describeReference, type ReferenceSeller } from '../../../src/protocol/descriptors.js';
import type { LearnerContext } from '../../../src/protocol/learner.js';
import { ExponentialWeights } from '../support/exponential-weights.js';
import { Leader, undominated } from '../support/leader.js';

export const fullInformation = describeReference({
  name: 'full-information',
  description: 'Reference seller, not a learner: told the type of buyers who walk away',
  options: {},
  createInformed: (context, { isStochastic }) =>
    isStochastic ? followTheLeader(context) : informedHedge(context),
});

/** For stochastic buyers: the best candidate for the types so far. */
function followTheLeader({ market, candidates }: LearnerContext): ReferenceSeller {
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
function informedHedge({ candidates, rounds, random }: LearnerContext): ReferenceSeller {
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
