import type { Candidate } from '../../src/market/offer.js';
import { describeLearner } from '../../src/protocol/descriptors.js';
import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { countingLearner } from './support/counters.js';

export const ucb = describeLearner({
  name: 'ucb',
  description: 'Algorithm 3: optimistic about each type; the default for stochastic buyers',
  options: {},
  create: (context) => optimisticLearner(context, context.candidates),
});

/** Algorithm 3. After a free first round, the weight of type i is seen_i / T_i + sqrt(ln T / T_i) (eq. 6). */
export function optimisticLearner(context: LearnerContext, candidates: readonly Candidate[]): Learner {
  const logHorizon = Math.log(context.rounds);
  return countingLearner(context, {
    candidates,
    freeFirstRound: true,
    weigh({ couldBuy, seen }, weights) {
      for (let i = 0; i < weights.length; i++) {
        weights[i] = seen[i] / couldBuy[i] + Math.sqrt(logHorizon / couldBuy[i]);
      }
    },
  });
}
