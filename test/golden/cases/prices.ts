import { FIRST_EXPLORE, GROWING, SMALL_MARKET, STEADY, table } from '../scenarios.js';

/** Coarse, so that each grid is quick to enumerate. */
const EPSILON = 0.33;
/** Two of the grids have a price for every amount, so they need very few amounts. */
const THREE_POINTS = { types: [table('low', [1, 0.3], [3, 0.4]), table('high', [1, 0.5], [3, 0.9])] };
const GRIDS = ['monotone', 'smooth', 'diminishing', 'hartline-koltun', 'chawla'];

const IN_DOLLARS = { ...SMALL_MARKET, currency: 'USD', budgets: { low: 400, mid: 500, high: 650 } };
const BELIEVED_MARKET = {
  types: [
    table('high', [2, 0.45], [10, 0.9]),
    table('low', [2, 0.22], [10, 0.24]),
    table('mid', [3, 0.35], [10, 0.6]),
  ],
};

const onGrids = GRIDS.flatMap((kind) => [
  [
    `prices ${kind}`,
    (player) =>
      player.run({
        ...STEADY,
        market: THREE_POINTS,
        buyers: undefined,
        prices: { kind, epsilon: EPSILON, method: 'enumerate' },
      }),
  ],
  [`prices ${kind}, rounded`, (player) => player.run({ ...STEADY, prices: { kind, method: 'round' } })],
]);

export const prices = {
  ...Object.fromEntries(onGrids),
  'prices frontier': (player) => player.run({ ...GROWING, prices: { kind: 'frontier', grow: false } }),

  'terms, margin': (player) => player.run({ ...STEADY, margin: 0.05 }),
  'terms, tiers': (player) => player.run({ ...STEADY, tiers: 2 }),
  'terms, margin and tiers on a growing frontier': (player) =>
    player.run({ ...GROWING, margin: 0.02, tiers: 2 }),

  'beliefs, an error': (player) => player.run({ ...STEADY, beliefs: { error: 0.05 } }),
  'beliefs, an error and a margin': (player) =>
    player.run({ ...STEADY, beliefs: { error: 0.05 }, margin: 0.05, learner: 'thompson' }),
  'beliefs, another market': (player) => player.run({ ...STEADY, beliefs: BELIEVED_MARKET }),
  'beliefs, an oracle with another market': (player) =>
    player.run({ ...STEADY, beliefs: BELIEVED_MARKET, learner: 'oracle' }),
  'beliefs, none': (player) => player.run({ ...STEADY, beliefs: 'none', learner: FIRST_EXPLORE }),

  'currency, budgets': (player) => player.run({ ...STEADY, market: IN_DOLLARS }),
  'currency, a price list': (player) =>
    player.run({
      ...STEADY,
      market: IN_DOLLARS,
      learner: { kind: 'fixed', priceList: [{ upTo: 10, price: 249.99 }] },
    }),
};
