export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function dot(weights: ArrayLike<number>, values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i] * values[i];
  return total;
}

export function normalised(weights: readonly number[]): number[] {
  const total = sum(weights);
  // Weights near the largest double overflow when added. Dividing by a power of two keeps their ratios.
  if (total === Infinity) return normalised(weights.map((weight) => weight / 2 ** 64));
  return weights.map((weight) => weight / total);
}

/** The first item with the highest score. */
export function bestBy<T>(items: readonly T[], score: (item: T) => number): T {
  let best = items[0];
  let highest = -Infinity;
  for (const item of items) {
    const value = score(item);
    if (value > highest) {
      best = item;
      highest = value;
    }
  }
  return best;
}
