import { describeReference } from '../../../src/protocol/descriptors.js';
import { fixed } from '../fixed.js';

export const oracle = describeReference({
  name: 'oracle',
  description: 'Reference seller, not a learner: told the mix, or the whole sequence, in advance',
  options: {},
  ignoresCandidates: true,
  foresees: true,
  createInformed: (context, { bestCurve }) => fixed.create(context, { steps: bestCurve().steps }),
});
