import { describeLearner } from '../../../src/protocol/descriptors.js';
import { optimisticLearner } from '../steady-buyers/ucb.js';

/** The best single price for all the data, learned by Algorithm 3. It shows what a curve adds. */
export const flat = describeLearner({
  name: 'flat',
  group: 'baselines',
  description: 'The best single price, learned as ucb does',
  options: {},
  uses: 'frontier',
  create(context) {
    const candidates = context.frontier.candidates.filter(({ steps }) => steps.length === 1);
    return optimisticLearner(context, { candidates, grow: () => false });
  },
});
