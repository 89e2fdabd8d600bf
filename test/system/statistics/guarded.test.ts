import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Guard } from '../../../agents/learners/any-buyers/guarded/guard.js';
import { guardedBound } from '../../../scripts/results/bound.js';
import { run } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { flatOffers } from '../../../src/market/offer.js';
import { SUITE_SCENARIOS, SUITES } from '../../../src/scenario/suite.js';
import { benchmarkShare } from '../../../src/simulation/recommendation.js';
import { randomStream } from '../../../src/support/random.js';
import { estimate } from '../../../src/support/statistics.js';
import { amountsOf, between, cases, powerLaw } from '../../support/markets.js';
import { marketOf } from '../../support/seasons.js';

async function share(source, options, seeds = 2) {
  const shares = [];
  for (const seed of amountsOf(seeds))
    shares.push(
      benchmarkShare(await run(source, { log: false, engine: 'direct', seed, ...options }).summary),
    );
  return estimate(shares).mean;
}

test.each(SUITE_SCENARIOS.slice(2))('on %s it earns 99% of what adaptive does', async (source) =>
  expect(await share(source, { learner: 'guarded', rounds: 1e5 })).toBeGreaterThan(
    0.99 * (await share(source, { learner: 'adaptive', rounds: 1e5 })),
  ),
);

test.each(SUITES.get('wide-suite'))('on %s it earns 90% of the benchmark', async (source) =>
  expect(await share(source, { learner: 'guarded' }, 4)).toBeGreaterThan(0.9),
);

test('with advice that turns bad and hides the buyers, every single run stays far within the bound', () => {
  const values = [1, 0.5];
  const candidates = flatOffers(createMarket(marketOf(...values)));
  const rounds = 100_000;
  const regrets = amountsOf(40).map((seed) => {
    const random = randomStream(seed, 'guard').next;
    const guard = new Guard({ candidates }, values, rounds);
    let regret = 0;
    for (let round = 1; round <= rounds; round++) {
      const type = round <= 0.3 * rounds ? 0 : 1;
      const { buys, payments } = guard.draw(random());
      guard.hear(buys[type] ? type : undefined);
      regret += 0.5 - payments[type];
    }
    return regret;
  });
  // The advice alone, which is always the price 1, has a regret of 20,000.
  expect(Math.max(...regrets)).toBeLessThan(guardedBound(values, candidates, rounds).bound / 3);
});

test.each([
  ['guarded', { rounds: 1000 }],
  ['explore', { rounds: 20_000, beliefs: 'none' }],
  ['bayes', { rounds: 25, behaviour: 'varied' }],
  ['reply', { rounds: 500, rivals: [{ name: 'rival', learner: 'match', size: 30 }] }],
])('multiplying all values by a constant leaves the share of %s about the same', (learner, setting) =>
  fc.assert(
    fc.asyncProperty(
      cases(fc.constant(1000), between(2, 4), () => powerLaw),
      between(1, 4),
      async ({ size, valuations, weights }, zeros) => {
        const scenario = (budget) => ({
          market: { size, types: valuations.map((valuation, k) => ({ name: `t${k}`, budget, valuation })) },
          buyers: { kind: 'stochastic', weights },
          learner,
          effort: 0.05,
          ...setting,
        });
        // A power of two leaves the rounding, and so the luck, as it is.
        // Not 1, since no price is above that, and where budgets vary the best one may be.
        const usual = await share(scenario(0.3), {});
        expect(Math.abs((await share(scenario(0.3 / 8 ** zeros), {})) - usual)).toBeLessThan(0.04);
      },
    ),
    { numRuns: 6 },
  ),
);
