import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { countingLearner } from './support/counters.js';

/** Algorithm 3. After a free first round, the weight of type i is seen_i / T_i + sqrt(ln T / T_i) (eq. 6). */
export function ucb(context: LearnerContext, candidates = context.candidates): Learner {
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
