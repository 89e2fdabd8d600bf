import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { printableSteps } from '../../../src/market/price-list.js';
import { optimum } from '../../../src/planning/optimum.js';
import { cli } from '../../support/cli.js';
import { folder, market as small, quiet } from '../../support/index.js';
import * as m from '../../support/markets.js';

test('cut to printable prices, the optimum loses under one digit for each step', () => {
  fc.assert(
    fc.property(m.cases(m.between(2, 300), m.between(1, 5)), ({ size, valuations, weights }) => {
      const market = m.marketOf(size, valuations);
      const { offer, revenue } = optimum(market, weights);
      const typed = printableSteps(offer.steps, {}).map(({ upTo, price }) => ({
        upTo,
        price: Number(price.toFixed(6)),
      }));
      expect(m.revenueByDefinition(market, typed, weights)).toBeGreaterThan(
        revenue - typed.length * 1e-6 - 1e-12,
      );
    }),
    { numRuns: 300 },
  );
});

describe('a list that is typed in as shown', () => {
  const MONEY = ['--currency', 'USD', '--budgets', 'hobbyist=500,startup=3000,lab=20000'];
  const numberIn = (text) => Number(text.replaceAll(',', ''));
  const listIn = (text, pattern) =>
    [...text.matchAll(pattern)].map(([, n, p]) => ({ upTo: numberIn(n), price: numberIn(p) }));
  /** Per buyer, from a run with the `fixed` learner. */
  async function earned(priceList, flags) {
    const fixed = ['--learner', 'fixed', '--set', `learner.priceList=${JSON.stringify(priceList)}`];
    const args = ['run', 'three-tiers', '--rounds', '1', '--no-log', '--json', ...fixed, ...flags];
    const { benchmark, expectedRegret, scale = 1 } = (await cli(args)).json();
    return scale * (benchmark - expectedRegret);
  }

  test.each([
    [[], [], 6],
    [['--margin', '0.01', '--tiers', '2'], [], 6],
    [['--prices', 'monotone', '--epsilon', '0.01'], [], 6],
    [[], MONEY, 2],
    [['--round-prices', '10', '--round-amounts', '100', '--margin', '0.02'], MONEY, 2],
  ])('earns what plan states: %j %j', async (flags, money, digits) => {
    const out = join(folder(), 'list.csv');
    const { stdout } = await cli(['plan', 'three-tiers', ...flags, ...money, '--out', out]);
    const printed = listIn(stdout, /^ +([\d,]+) +([\d.]+)$/gm);
    expect(listIn(readFileSync(out, 'utf8'), /^(\d+),(.+)$/gm)).toEqual(printed);
    expect(await earned(printed, money)).toBeCloseTo(
      Number(/Revenue per buyer +(\S+)/.exec(stdout)[1]),
      digits,
    );
  });

  test("earns what a run's summary states", async () => {
    const { stdout } = await cli(['run', 'three-tiers', '--rounds', '1000', '--no-log']);
    const optimal = listIn(stdout, /^[ \d,.]* ([\d,]+) +([\d.]+)$/gm);
    expect(1000 * (await earned(optimal, []))).toBeCloseTo(numberIn(/Best curve +(\S+)/.exec(stdout)[1]), 1);
  });
});

test('plan says what 1% would cost, and the cure that it names works', async () => {
  const [, flag, value] = /is sure of 0.000000: 0% .* with (\S+) ([\d.]*\d)/.exec(
    (await cli(['plan', 'three-tiers'])).stdout,
  );
  expect((await cli(['plan', 'three-tiers', flag, value])).stdout).toMatch(/: 100% of its revenue.\n$/);
});

describe('a currency', () => {
  const budgets = { low: 500, mid: 1000, high: 2000 };
  const money = { market: { ...small, currency: 'EUR', budgets }, rounds: 1000, seed: 1 };

  test('changes only the scale', async () => {
    const plain = { ...money, market: { ...small, budgets: { low: 0.25, mid: 0.5, high: 1 } } };
    const { currency, scale, ...rest } = await run(money, quiet).summary;
    expect([currency, scale]).toEqual(['EUR', 2000]);
    expect(rest).toEqual(await run(plain, quiet).summary);
  });
});
