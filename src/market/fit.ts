import { sum } from './weights.js';
import type { BandRow, Point, Table } from './valuation.js';

// The constants were chosen on real curves. docs/reference/curves.md has the figures, and `npm run bench -- extension` gives them.

/** Two points fit every exponent equally well. */
export const LEAST_POINTS = 3;
/** The band was checked up to this many times the measured sizes. */
export const CHECKED_REACH = 64;

/** From 0.1 to 0.8. */
const EXPONENTS = Array.from({ length: 15 }, (_, k) => (k + 2) / 20);
/** A point weighs as its size to this power, since the last ones say most about what follows. */
const WEIGHT_POWER = 3;
/** The band's low end keeps this share of the fitted gain, less a gain so small that it may be noise. */
const LOW = { share: 0.5, noise: 0.002 };
/** At the high end, what the fit leaves below the ceiling shrinks further, as the size to minus this power. */
const HIGH_POWER = 0.25;
/** So that no result depends on the last digits of `**`. */
const DECIMALS = 6;
/** The fitted amounts in each power of ten, in tenths. All types share them, which keeps the planner's work small. */
const ROUND_AMOUNTS = [10, 12, 15, 20, 25, 30, 40, 50, 60, 80];

/**
 * A levelled table that goes on from its last point M to `size`, as v(M) + gain (1 - (n / M)^-exponent), with a 90% band.
 * No value can pass `ceiling`.
 */
export function extended(measured: readonly Point[], size: number, ceiling: number): Table {
  const [end, last] = measured[measured.length - 1];
  const { gain, exponent } = bestFit(measured, Math.max(0, ceiling - last));
  const rounded = (value: number) => {
    const near = Number(value.toFixed(DECIMALS));
    // A flat curve stays exactly flat, however many digits it has.
    return near - last < 10 ** -DECIMALS / 2 ? last : Math.max(last, Math.min(ceiling, near));
  };
  const points = [...measured];
  const band: BandRow[] = [];
  for (const amount of roundAmounts(end, size)) {
    const reach = amount / end;
    const rise = gain * (1 - reach ** -exponent);
    const low = last + LOW.share * rise - LOW.noise;
    const high = ceiling - (ceiling - last - rise) * reach ** -HIGH_POWER;
    points.push([amount, rounded(last + rise)]);
    band.push([amount, rounded(low), rounded(high)]);
  }
  return { kind: 'table', points, band, ceiling };
}

/** Weighted least squares through the last point. For each exponent the best gain has a closed form. */
function bestFit(measured: readonly Point[], mostGain: number): { gain: number; exponent: number } {
  const [end, last] = measured[measured.length - 1];
  const weights = measured.map(([amount]) => (amount / end) ** WEIGHT_POWER);
  const rises = measured.map(([, value]) => value - last);
  const product = (a: number[], b: number[]) => sum(weights.map((weight, k) => weight * a[k] * b[k]));
  const fits = EXPONENTS.map((exponent) => {
    const shape = measured.map(([amount]) => 1 - (amount / end) ** -exponent);
    const gain = Math.min(mostGain, product(shape, rises) / product(shape, shape));
    const misses = shape.map((share, k) => gain * share - rises[k]);
    return { gain, exponent, error: product(misses, misses) };
  });
  return fits.reduce((best, fit) => (fit.error < best.error ? fit : best));
}

/** Those past `from` and below `to`, and then `to` itself. */
function roundAmounts(from: number, to: number): number[] {
  const amounts = new Set<number>();
  for (let decade = 1; decade < to; decade *= 10) {
    for (const tenths of ROUND_AMOUNTS) amounts.add(Math.round((tenths * decade) / 10));
  }
  return [...[...amounts].filter((amount) => amount > from && amount < to), to];
}
