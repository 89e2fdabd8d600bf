import type { Axis } from './axis.js';

/** Rounding noise: a price this far above a limit still meets it. */
const NOISE = 1e-13;
/** A count that is this close to a whole number is that number, whichever way it is then rounded. */
const WHOLE = 1e-9;
/** A band spans less than three of the steps between bands, so no price falls in more bands than this. */
const OVERLAPPING_BANDS = 4;
/** Caps the search for prices that two bands share. */
const MOST_MULTIPLES = 1e5;

/**
 * The prices W of Algorithm 1. Band i holds Z_(i-1) (1 + epsilon k / parts) for k = 1 to
 * ceil((2 + epsilon) parts), where Z_i = epsilon (1 + epsilon)^i.
 */
export function bandedPrices(epsilon: number, parts: number, firstBand = 1): Axis {
  const growth = Math.log1p(epsilon);
  const lastBand = Math.ceil(-Math.log(epsilon) / growth - WHOLE);
  const perBand = Math.ceil((2 + epsilon) * parts - WHOLE);
  const base = (band: number) => epsilon * Math.exp((band - 1) * growth);
  const price = (band: number, k: number) => Math.min(1, base(band) * (1 + (epsilon * k) / parts));
  // How many of a band's prices are at most `limit`.
  const upTo = (band: number, limit: number) =>
    Math.max(0, Math.min(perBand, Math.floor((((limit + NOISE) / base(band) - 1) * parts) / epsilon)));

  // Price k of a band equals price parts + k (1 + epsilon) of the band below when k epsilon is whole.
  const overlap = Math.floor((perBand - parts) / (1 + epsilon) + WHOLE);
  const period = wholeMultiple(epsilon, overlap);
  const repeatsIn = (band: number, count: number) =>
    band > firstBand ? Math.floor(Math.min(count, overlap) / period) : 0;
  const isRepeat = (band: number, k: number) => repeatsIn(band, k) > repeatsIn(band, k - 1);
  const distinct = (band: number) => upTo(band, 1) - repeatsIn(band, upTo(band, 1));

  // Only the first band and the last few differ from the rest.
  const alike = Math.max(0, lastBand - OVERLAPPING_BANDS - firstBand);
  let count = lastBand < firstBand ? 0 : distinct(firstBand) + alike * distinct(firstBand + 1);
  for (let band = firstBand + alike + 1; band <= lastBand; band++) count += distinct(band);

  return {
    count,
    floor(value) {
      if (!(value >= epsilon)) return undefined;
      const limit = Math.min(1, value);
      const near = Math.min(lastBand, Math.floor(Math.log(limit / epsilon) / growth) + 2);
      let best: number | undefined;
      for (let band = Math.max(firstBand, near - OVERLAPPING_BANDS); band <= near; band++) {
        let k = upTo(band, limit);
        if (k > 0 && isRepeat(band, k)) k--;
        if (k > 0) best = Math.max(best ?? 0, price(band, k));
      }
      return best;
    },
    list() {
      const prices: number[] = [];
      for (let band = firstBand; band <= lastBand; band++) {
        for (let k = 1; k <= upTo(band, 1); k++) if (!isRepeat(band, k)) prices.push(price(band, k));
      }
      return prices.sort((a, b) => a - b);
    },
  };
}

/** The least k, up to `most`, for which k * value is whole; Infinity if there is none. */
function wholeMultiple(value: number, most: number): number {
  for (let whole = 1; whole <= Math.min(most * value + 1, MOST_MULTIPLES); whole++) {
    const k = Math.round(whole / value);
    if (k <= most && Math.abs(k * value - whole) < 4 * Number.EPSILON * whole) return k;
  }
  return Infinity;
}

/** The powers of 1 + epsilon^2 that lie in [epsilon, 1]. */
export function geometricPrices(epsilon: number): Axis {
  const growth = Math.log1p(epsilon * epsilon);
  const count = Math.floor(-Math.log(epsilon) / growth) + 1;
  const price = (k: number) => Math.exp(-k * growth);
  return {
    count,
    floor(value) {
      const k = Math.max(0, Math.ceil(-Math.log(value + NOISE) / growth));
      return k < count ? price(k) : undefined;
    },
    list: () => Array.from({ length: count }, (_, k) => price(count - 1 - k)),
  };
}
