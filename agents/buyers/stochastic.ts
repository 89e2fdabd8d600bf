import type { Arrivals } from '../../src/protocol/agents.js';
import type { Random } from '../../src/support/random.js';

/** Running sums of normalised weights. From the last positive weight on they are 1, whatever rounding did. */
function thresholds(weights: readonly number[]): Float64Array {
  const last = weights.findLastIndex((weight) => weight > 0);
  let total = 0;
  return Float64Array.from(weights, (weight, type) => (type >= last ? 1 : (total += weight)));
}

/** Independent draws from a fixed mix: the paper's stochastic setting. */
export function stochastic(weights: readonly number[], random: Random): Arrivals {
  const bounds = thresholds(weights);
  return () => {
    const draw = random();
    let type = 0;
    while (draw >= bounds[type]) type++;
    return type;
  };
}

/** Independent draws from a mix that moves in a straight line, `from` in the first round and `to` in the last. */
export function drift(
  from: readonly number[],
  to: readonly number[],
  rounds: number,
  random: Random,
): Arrivals {
  const [start, end] = [thresholds(from), thresholds(to)];
  let played = 0;
  return () => {
    const [draw, along] = [random(), played++ / Math.max(1, rounds - 1)];
    let type = 0;
    while (draw >= start[type] + along * (end[type] - start[type])) type++;
    return type;
  };
}
