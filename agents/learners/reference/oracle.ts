import { describeReference } from '../../../src/protocol/descriptors.js';
import { postingAlways } from '../baselines/fixed.js';

export const oracle = describeReference({
  name: 'oracle',
  group: 'reference',
  description: 'Reference seller, not a learner: told the mix, or the whole sequence, in advance',
  options: {},
  uses: 'no list',
  foresees: true,
  createInformed: (context, { bestCurve }) => postingAlways(context, bestCurve().steps),
});
