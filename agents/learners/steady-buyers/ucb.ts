import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Frontier, Learner, LearnerContext } from '../../../src/protocol/learner.js';
import { countingLearner } from '../support/counters.js';

export const ucb = describeLearner({
  name: 'ucb',
  group: 'steady buyers',
  description:
    "The paper's Algorithm 3: takes each type to be as common as the sales allow; the default for stochastic buyers",
  options: {},
  uses: 'frontier',
  create: (context) => optimisticLearner(context, context.frontier),
});

/** Algorithm 3. After a free first round, the weight of type i is seen_i / T_i + sqrt(ln T / T_i) (eq. 6). */
export function optimisticLearner(context: LearnerContext, frontier: Frontier): Learner {
  const logHorizon = Math.log(context.rounds);
  return countingLearner(context, {
    frontier,
    freeFirstRound: true,
    weigh({ couldBuy, seen }, weights) {
      for (let i = 0; i < weights.length; i++) {
        weights[i] = seen[i] / couldBuy[i] + Math.sqrt(logHorizon / couldBuy[i]);
      }
    },
  });
}
