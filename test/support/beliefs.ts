import { market, table } from './index.js';

export const base = { market, rounds: 3000, seed: 1 };
export const otherMarket = {
  types: [table('high', [10, 0.7]), table('low', [1, 0.1], [10, 0.3]), table('mid', [5, 0.6])],
};
export const BELIEFS = ['none', { error: 0.1 }, otherMarket];

/** A scenario with these beliefs, and with money, a margin and tiers too. */
export function inDollars(beliefs) {
  const money = { currency: 'USD', budgets: { low: 30, mid: 70, high: 90 } };
  return {
    ...base,
    rounds: 10_000,
    market: { ...market, ...money },
    beliefs: beliefs.types ? { ...beliefs, budgets: money.budgets } : beliefs,
    margin: 0.01,
    tiers: 2,
  };
}
