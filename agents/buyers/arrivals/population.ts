import { sum } from '../../../src/market/weights.js';
import { Person } from '../../../src/protocol/agents.js';
import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { count, weights } from '../../../src/protocol/fields.js';
import { LIMITS } from '../../../src/support/limits.js';

/** The people have the ids 1 to `size`, in the order of the types. So nothing is kept about any of them. */
export const population = describeArrivals({
  name: 'population',
  description: 'Buyers are drawn from a fixed group of persons, who keep their type and come again',
  options: { size: count(1, LIMITS.people), weights: weights.optional() },
  resolve: ({ size, weights: given }, { mix }) => ({
    size,
    weights: headcounts(size, mix(given, ['weights'])).map((people) => people / size),
  }),
  create({ size, weights: shares }, { random }) {
    let people = 0;
    const lastIds = shares.map((share) => (people += Math.round(share * size)));
    return () => {
      const id = 1 + Math.floor(random() * size);
      let type = 0;
      while (id > lastIds[type]) type++;
      return new Person(type, id);
    };
  },
});

/** Whole numbers of people that add up to `size`. The largest remainders get those who are left over. */
function headcounts(size: number, mix: readonly number[]): number[] {
  const counts = mix.map((share) => Math.floor(share * size));
  const remainder = (type: number) => mix[type] * size - counts[type];
  const byRemainder = [...mix.keys()].sort((a, b) => remainder(b) - remainder(a));
  for (const type of byRemainder.slice(0, size - sum(counts))) counts[type]++;
  return counts;
}
