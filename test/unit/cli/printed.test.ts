import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { run } from '../../../src/index.js';
import { printableSteps } from '../../../src/market/price-list.js';
import { optimum } from '../../../src/planning/optimum.js';
import { cli } from '../../support/cli.js';
import { file, folder, market as small, quiet, table } from '../../support/index.js';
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
    const printed = listIn(stdout, /^ +([\d,]+) +([\d,.]+)$/gm);
    expect(listIn(readFileSync(out, 'utf8'), /^(\d+),(.+)$/gm)).toEqual(printed);
    expect(await earned(printed, money)).toBeCloseTo(numberIn(/earns (\S+)/.exec(stdout)[1]), digits);
  });

  test("earns what a run's summary states", async () => {
    const { stdout } = await cli(['run', 'three-tiers', '--rounds', '1000', '--no-log']);
    const optimal = listIn(stdout, /^[ \d,.]* ([\d,]+) +([\d.]+)$/gm);
    expect(1000 * (await earned(optimal, []))).toBeCloseTo(numberIn(/Benchmark +(\S+)/.exec(stdout)[1]), 1);
  });
});

test('plan says what 1% would cost, and the cure that it names works', async () => {
  const [, flag, value] = /1% off, this list may earn nothing. .* with (\S+) ([\d.]*\d)/.exec(
    (await cli(['plan', 'three-tiers'])).stdout,
  );
  expect((await cli(['plan', 'three-tiers', flag, value])).stdout).toMatch(
    /1% off, this list earns no less.\n$/,
  );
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

describe('a list in a currency with its own decimals', () => {
  // The best list is 1 point for 1,234.5678 and 2 for 5,555.5551. Rounded to the nearest, neither would sell.
  const scenarioIn = (currency, rest = {}) =>
    file(
      'two.json',
      JSON.stringify({
        market: {
          types: [table('low', [1, 0.12345678], [2, 0.12345678]), table('high', [1, 0.2], [2, 0.63209873])],
          currency,
          budgets: { low: 10_000, high: 10_000 },
        },
        rounds: 10,
        seed: 1,
        ...rest,
      }),
    );

  test.each([
    ['JPY', '1,234', '5,554', '3,394'],
    ['USD', '1,234.56', '5,555.54', '3,395.05'],
    ['KWD', '1,234.567', '5,555.554', '3,395.061'],
    ['gold coins', '1,234.56', '5,555.54', '3,395.05'],
  ])('in %s it is %s and %s, and earns %s wherever it is pasted', async (currency, low, high, promised) => {
    const source = scenarioIn(currency);
    const { stdout } = await cli(['plan', source]);
    const [list] = /Up to[^]*?\n\n/.exec(stdout);
    expect(list.trim().split(/\s+/).slice(3)).toEqual(['1', low, '2', high]);
    expect(stdout).toContain(`earns ${promised} ${currency} per buyer`);
    const mean = (Number(low.replace(',', '')) + Number(high.replace(',', ''))) / 2;
    for (const typed of [list, `1=${low} 2=${high}`]) {
      const { given } = (await cli(['plan', source, '--list', typed, '--json'])).json();
      expect(10_000 * given.revenue).toBeCloseTo(mean, 8);
    }
    const steps = `[{upTo: 1, price: ${low}}, {upTo: 2, price: ${high}}]`;
    const priceList = [low, high].map((price, k) => ({ upTo: k + 1, price }));
    for (const args of [
      [source, '--learner', 'fixed', '--set', `learner.priceList=${steps}`],
      [source, '--learner', `fixed(priceList=${steps})`],
      [scenarioIn(currency, { learner: { kind: 'fixed', priceList } })],
    ]) {
      const { benchmark, expectedRegret } = (await cli(['run', ...args, '--json'])).json();
      expect(1000 * (benchmark - expectedRegret)).toBeCloseTo(mean, 8);
    }
    expect((await cli(['run', source])).stdout).toMatch(new RegExp(` 1 +${low}\n.* 2 +${high}\n`));
  });

  test('keeps its cents in JSON', async () => {
    const { priceList } = (await cli(['plan', scenarioIn('JPY'), '--json'])).json();
    expect(priceList.map(({ price }) => price)).toEqual([1234.56, 5555.54]);
  });

  test("is money in the note on fixed's options", async () => {
    const source = scenarioIn('USD', { learner: { kind: 'fixed', priceList: [{ upTo: 2, price: 150 }] } });
    expect((await cli(['run', source, '--learner', 'fixed'])).stderr).toContain('"price":150}');
  });
});
