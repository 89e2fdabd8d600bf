import { expect, test } from 'vitest';
import { adaptive } from '../../../agents/learners/any-buyers/adaptive.js';
import { run } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { flatOffers } from '../../../src/market/offer.js';
import { SUITE_SCENARIOS } from '../../../src/scenario/suite.js';
import { randomStream } from '../../../src/support/random.js';
import { estimate } from '../../../src/support/statistics.js';
import { quiet } from '../../support/index.js';
import { amountsOf } from '../../support/markets.js';
import { marketOf, misleading, seasons, swap } from '../../support/seasons.js';

async function mean(field, source, learner, seeds, rounds = 1e5) {
  const values = [];
  for (const seed of amountsOf(seeds))
    values.push((await run(source, { ...quiet, engine: 'direct', learner, seed, rounds }).summary)[field]);
  return estimate(values).mean;
}

test.each(SUITE_SCENARIOS.slice(2, 5))("on %s it has at most twice ucb's regret, plus 5", async (source) => {
  const limit = 2 * (await mean('expectedRegret', source, 'ucb', 8)) + 5;
  expect(await mean('expectedRegret', source, 'adaptive', 8)).toBeLessThan(limit);
});

test.each(SUITE_SCENARIOS.slice(5))('on %s it earns 98% of what tracking does', async (source) => {
  expect(await mean('revenue', source, 'adaptive', 2)).toBeGreaterThan(
    0.98 * (await mean('revenue', source, 'tracking', 2)),
  );
});

test.each([
  ['seasons as long as its lag', marketOf(1, 0.5), seasons([3, 1, 0], [3, 0, 1])],
  ['a type who comes only while it looks away', swap, seasons([19, 0, 1, 0], [15, 0, 0, 1], [15, 1, 0, 0])],
  [
    'a swap after a long time of low prices',
    marketOf(1, 0.5, 0.33, 0.25),
    seasons([7000, 3, 1, 3, 2], [13_000, 1, 2, 0, 0]),
  ],
])("it keeps to hedge's bound against %s", async (_, market, buyers) => {
  const bound = 2 * Math.sqrt((Math.E - 1) * 2e4 * Math.log(market.types.length));
  expect(await mean('regret', { market, buyers }, 'adaptive', 10, 2e4)).toBeLessThan(bound);
});

test('its count of those who walk away is unbiased, even if they change unnoticed', () => {
  const market = createMarket(swap);
  const frontier = { candidates: flatOffers(market), grow: () => false };
  const typeIn = (round) => (round % 10 < 7 ? 0 : round > 1500 && round % 10 === 9 ? 1 : 2);
  const errors = amountsOf(300).map((seed) => {
    const learner = adaptive.create({
      market,
      frontier,
      rounds: 3000,
      note() {},
      random: randomStream(seed, 'test').next,
    });
    for (let round = 1; round <= 3000; round++) {
      const typeIndex = typeIn(round);
      learner.observe(
        learner.post(round).buys[typeIndex] ? { kind: 'sale', typeIndex } : { kind: 'no-sale' },
      );
    }
    return learner.save().arrivals[1] - 150;
  });
  const { ci95 } = estimate(errors);
  const half = (ci95[1] - ci95[0]) / 2;
  expect(Math.abs(ci95[0] + half)).toBeLessThan(2 * half);
  expect(half).toBeLessThan(30);
});

test('the safeguard holds it to the bound where the forecast alone loses in every season', async () => {
  expect(await mean('regret', { market: swap, buyers: misleading }, 'adaptive', 3)).toBeLessThan(
    2 * Math.sqrt((Math.E - 1) * 1e5 * Math.log(3)),
  );
});
