import { describeLearner } from '../../../src/protocol/descriptors.js';
import { countingLearner } from '../support/counters.js';

/** Algorithm 3 without its optimism. A type that it once turns away may never be seen again. */
export const greedy = describeLearner({
  name: 'greedy',
  group: 'steady buyers',
  description: 'Posts the best curve for the mix seen so far, and never tries another to learn more',
  options: {},
  uses: 'frontier',
  create: (context) =>
    countingLearner(context, {
      freeFirstRound: true,
      weigh({ couldBuy, seen }, weights) {
        for (let i = 0; i < weights.length; i++) weights[i] = seen[i] / couldBuy[i];
      },
    }),
});
