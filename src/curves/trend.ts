import type { Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';

/** A longer curve is judged by this many evenly spread points. */
export const MOST_COMPARED = 60;

/**
 * A fall is clear if it is large, or steady, or both in part. Each row has the least fall, as a share of the
 * largest score; the least steadiness; and the least number of sizes.
 */
const CLEAR_FALLS = [
  { fall: 0.3, steadiness: 0.3, sizes: 2 },
  { fall: 0.1, steadiness: 0.6, sizes: 2 },
  { fall: 0.05, steadiness: 1, sizes: 3 },
  { fall: 0.02, steadiness: 1, sizes: 5 },
  { fall: 0.02, steadiness: 0.8, sizes: 8 },
];
const STEEP_FALL = { fall: 0.3, steadiness: 0.8, sizes: 2 };

export interface Trend {
  /** From the first quarter of the sizes to the last, as a share of the largest score. Negative for a rise. */
  readonly fall: number;
  /** Of all pairs of sizes whose scores differ, the share that fall minus the share that rise. */
  readonly steadiness: number;
  readonly sizes: number;
}

/** At most so many items, evenly spread from the first to the last. */
export function spread<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  return Array.from({ length: most }, (_, k) => items[Math.round((k * (items.length - 1)) / (most - 1))]);
}

/** `points` have one score for each size, in order. */
export function trendOf(points: readonly Point[]): Trend {
  const sizes = points.length;
  const count = Math.min(sizes, MOST_COMPARED);
  if (count < 2) return { fall: 0, steadiness: 0, sizes };
  const scores = spread(points, count).map(([, score]) => score);
  const quarter = Math.ceil(count / 4);
  const largest = Math.max(...scores.map(Math.abs));
  const fall = (sum(scores.slice(0, quarter)) - sum(scores.slice(-quarter))) / quarter / (largest || 1);
  const signs = scores.flatMap((score, k) => scores.slice(k + 1).map((later) => Math.sign(score - later)));
  return { fall, steadiness: sum(signs) / (signs.filter(Boolean).length || 1), sizes };
}

function reaches(trend: Trend, least: Trend): boolean {
  return trend.fall >= least.fall && trend.steadiness >= least.steadiness && trend.sizes >= least.sizes;
}

export function clearlyFalls(trend: Trend): boolean {
  return CLEAR_FALLS.some((least) => reaches(trend, least));
}

export function clearlyRises({ fall, steadiness, sizes }: Trend): boolean {
  return clearlyFalls({ fall: -fall, steadiness: -steadiness, sizes });
}

/** More than any model gets worse with more data. */
export function steeplyFalls(trend: Trend): boolean {
  return reaches(trend, STEEP_FALL);
}
