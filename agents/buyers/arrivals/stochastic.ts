import { describeArrivals } from '../../../src/protocol/descriptors.js';
import { weights } from '../../../src/protocol/fields.js';

/** Independent draws from a fixed mix: the paper's stochastic setting. */
export const stochastic = describeArrivals({
  name: 'stochastic',
  description: 'Buyers are drawn at random from one fixed mix; the default',
  options: { weights: weights.optional() },
  resolve: (options, { mix }) => ({ weights: mix(options.weights, ['weights']) }),
  create(resolved, { random }) {
    const bounds = thresholds(resolved.weights);
    return () => typeAt(bounds, random());
  },
});

/** Running sums of normalised weights. From the last positive weight on they are 1, whatever rounding did. */
export function thresholds(mix: readonly number[]): Float64Array {
  const lastPositive = mix.findLastIndex((weight) => weight > 0);
  let total = 0;
  return Float64Array.from(mix, (weight, type) => {
    total += weight;
    return type >= lastPositive ? 1 : total;
  });
}

/** The type at a point of [0, 1). */
export function typeAt(bounds: Float64Array, point: number): number {
  let type = 0;
  while (point >= bounds[type]) type++;
  return type;
}
