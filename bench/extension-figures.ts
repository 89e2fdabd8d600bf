import { readCurves } from '../src/curves/read.js';
import { extended } from '../src/market/fit.js';
import { fittedRows } from '../src/market/fitted.js';
import { levelled, valueAt } from '../src/market/valuation.js';
import { sum } from '../src/market/weights.js';
import { curveFiles } from './markets.js';

const LEAST_POINTS_LEFT = 5;
/** Its curves are among those of mnist-all-m25. */
const REPEATED = /mnist-m8\.csv$/;

export const realFiles = () => curveFiles().filter((file) => !REPEATED.test(file));

/**
 * Fits each curve to its sizes up to 1 / `reach` of the largest, and compares the result with its levelled value at
 * `share` of the largest.
 */
export async function extensionFigures(files: readonly string[], reach: number, share = 1) {
  const trials: Record<'flat' | 'error' | 'held' | 'below' | 'width', number>[] = [];
  for (const file of files) {
    for (const points of (await readCurves(file, {})).values()) {
      const whole = levelled(points).table;
      const [largest] = whole.points[whole.points.length - 1];
      const seen = whole.points.filter(([amount]) => amount <= largest / reach);
      if (seen.length < LEAST_POINTS_LEFT) continue;
      const size = Math.round(share * largest);
      const truth = valueAt(whole, size);
      const [, value, low, high] = fittedRows(extended(seen, size, 1))?.at(-1) ?? [0, NaN, NaN, NaN];
      trials.push({
        flat: truth - seen[seen.length - 1][1],
        error: Math.abs(value - truth),
        held: Number(low <= truth && truth <= high),
        below: Number(truth < low),
        width: high - low,
      });
    }
  }
  const mean = (key: keyof (typeof trials)[number]) => sum(trials.map((trial) => trial[key])) / trials.length;
  return {
    curves: trials.length,
    flat: mean('flat'),
    error: mean('error'),
    held: mean('held'),
    below: mean('below'),
    width: mean('width'),
  };
}
