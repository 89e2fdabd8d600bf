import { describeReference } from '../../../src/protocol/descriptors.js';
import { postingAlways } from '../baselines/fixed.js';

export const oracle = describeReference({
  name: 'oracle',
  group: 'reference',
  description: 'Is told the mix, or all the buyers who will come, in advance',
  options: {},
  uses: 'no list',
  foresees: true,
  createInformed: (context, { bestCurve }) => postingAlways(context, bestCurve().steps),
});
