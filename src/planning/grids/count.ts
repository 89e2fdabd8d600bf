import { grouped } from '../../support/text.js';

/** Which curves a grid holds, given its amounts and prices. */
export type Shape = { readonly maxSteps: number } | 'any-steps' | 'any-prices';

export interface GridSize {
  /** The exact number of curves: its digits or, past 1,000 digits, a formula such as "52^1400000". */
  readonly size: string;
  readonly log10Size: number;
}

const MOST_DIGITS = 1000;
/** All the digits that a double can tell apart. */
const DOUBLE_DIGITS = 17;
/** People are shown a longer count as a power of ten. */
const READABLE_DIGITS = 12;

export function countCurves(amounts: number, prices: number, shape: Shape): GridSize {
  if (shape === 'any-prices') {
    const log10Size = amounts * Math.log10(prices);
    const exact = () => BigInt(prices) ** BigInt(amounts);
    return log10Size > MOST_DIGITS ? { size: `${prices}^${amounts}`, log10Size } : inDigits(exact());
  }
  if (shape === 'any-steps') {
    // A non-decreasing curve is a multiset of `amounts` prices.
    const n = amounts + prices - 1;
    const k = Math.min(amounts, prices - 1);
    const log10Size = logChoose(n, k) / Math.LN10;
    return log10Size > MOST_DIGITS ? { size: `C(${n}, ${amounts})`, log10Size } : inDigits(choose(n, k));
  }
  // With k steps the last ends at N, which leaves k - 1 amounts and k prices to choose.
  let total = 0n;
  for (let k = 1; k <= shape.maxSteps; k++) total += choose(amounts - 1, k - 1) * choose(prices, k);
  return inDigits(total);
}

function inDigits(count: bigint): GridSize {
  const size = String(count);
  return { size, log10Size: size.length + Math.log10(Number(`0.${size.slice(0, DOUBLE_DIGITS)}`)) };
}

function choose(n: number, k: number): bigint {
  let result = k > n ? 0n : 1n;
  for (let i = 1; i <= k; i++) result = (result * BigInt(n - k + i)) / BigInt(i);
  return result;
}

/** Stirling's formula, good to 1 / (6k). */
function logChoose(n: number, k: number): number {
  if (k === 0) return 0;
  const entropy = k * Math.log(n / k) - (n - k) * Math.log1p(-k / n);
  return entropy + Math.log(n / (2 * Math.PI * k * (n - k))) / 2;
}

/** A size for people: "1,234", or "3.1e25". */
export function roughSize({ size, log10Size }: GridSize): string {
  if (log10Size < READABLE_DIGITS) return grouped(BigInt(size));
  const exponent = Math.floor(log10Size);
  return `${(Math.floor(10 ** (log10Size - exponent + 1)) / 10).toFixed(1)}e${exponent}`;
}
