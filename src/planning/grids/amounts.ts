import type { Axis } from './axis.js';

/** Rounding makes the band of an amount uncertain, so `floor` also looks this many bands back. */
const BANDS_BACK = 3;

/** The multiples of `gap` below the market's size, and the size itself. */
export function evenAmounts(size: number, gap: number): Axis {
  const count = Math.ceil(size / gap);
  return {
    count,
    floor: (value) => (value >= size ? size : value < gap ? undefined : Math.floor(value / gap) * gap),
    list: () => Array.from({ length: count }, (_, k) => Math.min(size, (k + 1) * gap)),
  };
}

/** How many amounts past the dense start must be visited to count `wideningAmounts`. */
export function wideningCost(size: number, epsilon: number, parts: number): number {
  return (lastBand(size, epsilon, parts) + 1) * (Math.floor(parts) + 1);
}

function lastBand(size: number, epsilon: number, parts: number): number {
  const start = parts / epsilon ** 2;
  return start >= size ? -1 : Math.ceil(Math.log(size / start) / Math.log1p(epsilon ** 2));
}

/**
 * The amounts N_D of Algorithm 2, with parts = 2Jm: every amount up to Y_0 = parts / epsilon^2, then each
 * [Y_i, Y_(i+1)) cut into `parts`. Bands start at i = 0, as in the proof; as printed, the first is missing.
 */
export function wideningAmounts(size: number, epsilon: number, parts: number): Axis {
  const square = epsilon ** 2;
  const start = parts / square;
  const growth = Math.log1p(square);
  const last = lastBand(size, epsilon, parts);
  const dense = Math.min(size - 1, Math.floor(start));

  function visit(firstBand: number, finalBand: number, see: (amount: number) => void): void {
    let previous = dense;
    for (let band = firstBand; band <= finalBand; band++) {
      const base = Math.floor(start * Math.exp(band * growth));
      for (let k = 0; k <= parts; k++) {
        const amount = Math.floor(base + (base * square * k) / parts);
        if (amount > previous && amount < size) {
          see(amount);
          previous = amount;
        }
      }
    }
  }

  let count = dense + 1;
  visit(0, last, () => {
    count++;
  });
  return {
    count,
    floor(value) {
      if (value >= size) return size;
      let best = Math.min(value, dense);
      // The bands that start below value + 1 are the ones that can hold the answer.
      const near = Math.min(last, Math.ceil(Math.log((value + 1) / start) / growth));
      visit(Math.max(0, near - BANDS_BACK), near, (amount) => {
        if (amount <= value) best = amount;
      });
      return best >= 1 ? best : undefined;
    },
    list() {
      const amounts = Array.from({ length: dense }, (_, k) => k + 1);
      visit(0, last, (amount) => amounts.push(amount));
      return [...amounts, size];
    },
  };
}
