import { expect, test } from 'vitest';
import { estimate } from '../../../src/support/statistics.js';

test("intervals are Student's", () => {
  // Published quantiles of t at 97.5%: 4.3027 for 2 degrees of freedom, 2.3646 for 7 and 2.0930 for 19.
  for (const [count, t] of [
    [3, 4.3027],
    [8, 2.3646],
    [20, 2.093],
  ]) {
    const { mean, ci95 } = estimate(Array.from({ length: count }, (_, k) => k));
    expect(ci95[1] - mean).toBeCloseTo(t * Math.sqrt((count + 1) / 12), 3);
  }
  expect(estimate([5])).toEqual({ mean: 5, ci95: null });
});
