import { expect, test } from 'vitest';
import { criticalT, estimate } from '../../../src/support/statistics.js';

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

// From SciPy: t.isf(chance / 2, freedom).
test.each([
  [0.05, 1, 12.7062047],
  [0.05, 4, 2.77644511],
  [0.05 / 45, 1, 572.957213],
  [0.05 / 45, 2, 29.9749942],
  [0.05 / 45, 4, 8.37633113],
  [0.05 / 45, 19, 3.83726621],
  [0.05 / 3, 7, 3.12755227],
  [1e-7, 3, 280.425146],
  [1e-7, 1000, 5.36609055],
  [0.05, 49_999, 1.96001143],
])('the critical t for a chance of %f and %i degrees of freedom', (chance, freedom, expected) => {
  expect(criticalT(chance, freedom) / expected).toBeCloseTo(1, 6);
});
