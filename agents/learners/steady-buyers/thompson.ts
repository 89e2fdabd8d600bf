import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import { beta } from '../../../src/support/random.js';
import { countingLearner } from '../support/counters.js';

export const thompson = describeLearner({
  name: 'thompson',
  group: 'steady buyers',
  description: 'Prices for a random guess at the mix, based on the sales so far; fast, but without a proof',
  options: {},
  uses: 'frontier',
  create: (context) => samplingLearner(context),
});

/** Draws each type's share from Beta(seen + 1, couldBuy - seen + m - 1), and posts the best curve for the draw. */
export function samplingLearner(context: LearnerContext, retention = 1): Learner {
  return countingLearner(context, {
    retention,
    weigh({ couldBuy, seen }, weights) {
      for (let i = 0; i < weights.length; i++) {
        weights[i] = beta(context.random, seen[i] + 1, couldBuy[i] - seen[i] + weights.length - 1);
      }
    },
  });
}
