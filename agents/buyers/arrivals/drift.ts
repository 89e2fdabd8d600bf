import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { weights } from '../../../src/protocol/fields.js';
import { thresholds } from './stochastic.js';

/** Independent draws from a mix that moves in a straight line, `from` in the first round and `to` in the last. */
export const drift = describeArrivals({
  name: 'drift',
  description: 'Buyers are drawn from a mix that moves steadily from one set of weights to another',
  options: { from: weights, to: weights },
  resolve: ({ from, to }, { mix }) => ({ from: mix(from, ['from']), to: mix(to, ['to']) }),
  create({ from, to }, { rounds, random }) {
    const start = thresholds(from);
    const end = thresholds(to);
    let played = 0;
    return () => {
      const draw = random();
      // A branch may have more rounds than the drift was made for.
      const along = Math.min(1, played / Math.max(1, rounds - 1));
      played++;
      let type = 0;
      while (draw >= start[type] + along * (end[type] - start[type])) type++;
      return type;
    };
  },
});
