import { z } from 'zod';
import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { list, name } from '../../../src/protocol/fields.js';

export const cycle = describeArrivals({
  name: 'cycle',
  description: 'Types come in a fixed order, which repeats',
  options: { pattern: list(z.array(name).min(1)) },
  resolve: ({ pattern }, { position }) => ({
    pattern: pattern.map((type, k) => position(type, ['pattern', k])),
  }),
  asWritten: ({ pattern }, names) => ({ pattern: pattern.map((type) => names[type]) }),
  create({ pattern }) {
    let next = 0;
    return () => {
      if (next === pattern.length) next = 0;
      return pattern[next++];
    };
  },
});
