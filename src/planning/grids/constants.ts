import type { BuyerType, Market } from '../../market/market.js';
import { corners } from '../../market/valuation.js';

/** A power law's first EARLY_SPAN / gamma amounts, well past its peak, are all tried, up to a limit. */
const EARLY_SPAN = 4;
const MOST_EARLY = 1e5;

/**
 * The least constants for which the paper's assumptions hold: v(n + 1) - v(n) is at most L / N
 * (smoothness, from n = 0) and at most J / n (diminishing returns).
 */
export function constantsOf(market: Market): { L: number; J: number } {
  let L = 0;
  let J = 0;
  for (const type of market.types) {
    for (const [amount, gain] of steepestGains(type, market.size)) {
      L = Math.max(L, gain * market.size);
      J = Math.max(J, gain * amount);
    }
  }
  return { L, J };
}

/** Pairs of n and v(n + 1) - v(n), among them those where either constant is reached. */
function steepestGains({ valuation, value }: BuyerType, size: number): [number, number][] {
  const ends = [0, ...corners(valuation, 0, size), size];
  if (valuation.kind === 'table') {
    return ends.slice(1).map((to, k) => [to - 1, (value(to) - value(ends[k])) / (to - ends[k])]);
  }
  // Once a power law has left zero its gain only falls, and n times its gain peaks near 1 / (2 gamma).
  const early = Array.from(
    { length: Math.min(MOST_EARLY, Math.ceil(EARLY_SPAN / valuation.gamma)) },
    (_, n) => n,
  );
  return [...early, ...ends.flatMap((n) => [n - 1, n])]
    .filter((n) => n >= 0 && n < size)
    .map((n) => [n, value(n + 1) - value(n)]);
}
