import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { countingLearner } from './support/counters.js';

/** Algorithm 3 without its optimism. A type that it once turns away may never be seen again. */
export function greedy(context: LearnerContext): Learner {
  return countingLearner(context, {
    freeFirstRound: true,
    weigh({ couldBuy, seen }, weights) {
      for (let i = 0; i < weights.length; i++) weights[i] = seen[i] / couldBuy[i];
    },
  });
}
