import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { curveFiles, typesIn } from '../../bench/markets.js';
import { plan, run } from '../../src/index.js';
import { guaranteedRevenue } from '../../src/market/guarantee.js';
import { printableSteps } from '../../src/market/price-list.js';
import { searchAllLists } from '../../src/planning/lists/exhaustive.js';
import { problemOf } from '../../src/planning/lists/best-list.js';
import { optimum } from '../../src/planning/optimum.js';
import { cli, folder, market as small, quiet } from '../support/index.js';
import * as m from '../support/markets.js';

const scenarioOf = (size, valuations, weights) => ({
  market: { size, types: valuations.map((valuation, i) => ({ name: `t${i}`, valuation })) },
  buyers: { kind: 'stochastic', weights },
});

/** The least that a type pays over every corner of the margin, each amount taken by itself. */
function leastPaid({ value }, steps, margin) {
  const prices = steps.map(({ price }) => price);
  const paid = [...m.tuples(2, steps.length)].map((corner) => {
    const values = steps.map(({ upTo }, k) => value(upTo) * (corner[k] ? 1 + margin : 1 - margin));
    return m.purchaseByDefinition(values, prices, 1e-12).payment;
  });
  return Math.min(...paid);
}

const worstCorner = (market, steps, weights, margin) =>
  market.types.reduce((total, type, i) => total + weights[i] * leastPaid(type, steps, margin), 0);

const margins = fc.constantFrom(0.001, 0.01, 0.05, 0.3);

test('the guarantee of any curve is what its worst corner earns', () => {
  const curve = fc.uniqueArray(m.between(1, 999), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(m.cases(fc.constant(40), m.between(1, 4)), curve, margins, (given, prices, margin) => {
      const market = m.marketOf(given.size, given.valuations);
      const steps = prices
        .toSorted((a, b) => a - b)
        .map((price, k) => ({ upTo: 10 * (k + 1), price: price / 1500 }));
      const sure = guaranteedRevenue(market, steps, given.weights, margin);
      expect(sure).toBeCloseTo(worstCorner(market, steps, given.weights, margin), 12);
    }),
    { numRuns: 500 },
  );
});

test('no valuations inside the margin earn less than a plan guarantees', async () => {
  const terms = fc.record(
    {
      margin: margins,
      tiers: m.between(1, 3),
      roundPrices: fc.constant(0.001),
      roundAmounts: fc.constant(5),
    },
    { requiredKeys: ['margin'] },
  );
  const shifts = fc.array(m.between(-100, 100), { minLength: 25, maxLength: 25 });
  const given = m
    .cases(m.between(5, 5000), m.between(1, 5), () => m.powerLaw)
    .filter(({ valuations }) => valuations[0].beta < 0.2);
  await fc.assert(
    fc.asyncProperty(given, terms, shifts, async ({ size, valuations, weights }, options, shift) => {
      const { margin } = options;
      const scenario = scenarioOf(size, valuations, weights);
      const found = await plan(scenario, { ...options, effort: 0.02 });
      const market = m.marketOf(size, valuations);
      const steps = found.priceList;
      expect(worstCorner(market, steps, weights, margin)).toBeCloseTo(found.guaranteedRevenue, 12);
      const inside = market.types.map(({ value }, i) => {
        const values = steps.map(({ upTo }, k) => value(upTo) * (1 + (margin * shift[5 * i + k]) / 100));
        return (
          weights[i] *
          m.purchaseByDefinition(
            values,
            steps.map(({ price }) => price),
            1e-12,
          ).payment
        );
      });
      expect(inside.reduce((a, b) => a + b)).toBeGreaterThanOrEqual(found.guaranteedRevenue - 1e-12);
      expect(found.guaranteedRevenue).toBeGreaterThanOrEqual(
        (1 - margin) * found.flatRevenue - (options.roundPrices ?? 1e-5),
      );
      expect(steps.length).toBeLessThanOrEqual(options.tiers ?? weights.length);
    }),
    { numRuns: 60 },
  );
});

describe('on tiny markets', () => {
  const TOP = 6;
  const tiny = fc.tuple(m.between(2, 4), m.between(2, 4)).chain(([size, types]) =>
    fc.record({
      values: m.latticeValues(size, types, TOP).filter((rows) => rows.some((row) => row.at(-1) >= 3)),
      weights: m.weightsFor(types),
      tiers: m.between(1, 4),
      priceUnit: m.between(1, 3),
      amountUnit: m.between(1, 2),
    }),
  );
  const valuationsOf = (values) =>
    values.map((row) => ({ kind: 'table', points: row.map((value, k) => [k + 1, value / TOP]) }));

  /** Over every price for every amount. The values are whole numbers, so whole prices are enough. */
  function bruteForce({ values, weights, tiers, priceUnit, amountUnit }) {
    const size = values[0].length;
    const revenues = [...m.tuples(TOP + 1, size)].flatMap((prices) => {
      const ends = m.amountsOf(size - 1).filter((n) => prices[n] !== prices[n - 1]);
      const fits =
        ends.length < tiers &&
        ends.every((n) => n % amountUnit === 0) &&
        prices.every((p) => p % priceUnit === 0);
      return fits
        ? values.reduce(
            (total, row, i) => total + weights[i] * m.purchaseByDefinition(row, prices).payment,
            0,
          )
        : [];
    });
    return Math.max(...revenues) / TOP;
  }

  test('tiers and round lists match brute force, and say that they are exact', async () => {
    await fc.assert(
      fc.asyncProperty(tiny, async (given) => {
        const { values, weights, tiers, priceUnit, amountUnit } = given;
        const options = {
          tiers,
          roundAmounts: amountUnit,
          ...(priceUnit > 1 && { roundPrices: priceUnit / TOP }),
        };
        const found = await plan(scenarioOf(values[0].length, valuationsOf(values), weights), options);
        expect(found.revenue).toBeCloseTo(bruteForce(given), 9);
        expect(found.listProven).toBe(true);
      }),
      { numRuns: 200 },
    );
  });

  test('the exhaustive search needs no good list to start from', () => {
    fc.assert(
      fc.property(tiny, (given) => {
        const { values, weights, tiers, priceUnit } = given;
        const market = m.marketOf(values[0].length, valuationsOf(values));
        const problem = problemOf(
          market,
          weights,
          { tiers, priceUnit: priceUnit / TOP },
          m.amountsOf(market.size),
        );
        const { steps } = searchAllLists(problem, -1, Infinity);
        expect(m.revenueByDefinition(market, steps, weights)).toBeCloseTo(
          bruteForce({ ...given, amountUnit: 1 }),
          9,
        );
      }),
      { numRuns: 300 },
    );
  });
});

test('a search that was cut short, or saw only some amounts, does not claim to be exact', async () => {
  expect((await plan('digits', { tiers: 2, weights: [1, 1, 1, 1] })).listProven).toBe(true);
  expect((await plan('digits', { tiers: 2, roundPrices: 0.01, effort: 1e-3 })).listProven).toBe(false);
  expect((await plan('three-tiers', { tiers: 2 })).listProven).toBe(false);
  expect((await plan('digits', { margin: 0.01, tiers: 2 })).listProven).toBe(false);
  expect(cli(['plan', 'three-tiers', '--tiers', '2']).stdout).toContain('the search is not exact');
});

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
  function earned(priceList, flags) {
    const fixed = ['--learner', 'fixed', '--set', `learner.priceList=${JSON.stringify(priceList)}`];
    const args = ['run', 'three-tiers', '--rounds', '1', '--no-log', '--json', ...fixed, ...flags];
    const { benchmark, expectedRegret, scale = 1 } = cli(args).json();
    return scale * (benchmark - expectedRegret);
  }

  test.each([
    [[], [], 6],
    [['--margin', '0.01', '--tiers', '2'], [], 6],
    [['--prices', 'monotone', '--epsilon', '0.01'], [], 6],
    [[], MONEY, 2],
    [['--round-prices', '10', '--round-amounts', '100', '--margin', '0.02'], MONEY, 2],
  ])('earns what plan states: %j %j', (flags, money, digits) => {
    const out = join(folder(), 'list.csv');
    const { stdout } = cli(['plan', 'three-tiers', ...flags, ...money, '--out', out]);
    const printed = listIn(stdout, /^ +([\d,]+) +([\d.]+)$/gm);
    expect(listIn(readFileSync(out, 'utf8'), /^(\d+),(.+)$/gm)).toEqual(printed);
    expect(earned(printed, money)).toBeCloseTo(Number(/Revenue per buyer +(\S+)/.exec(stdout)[1]), digits);
  });

  test("earns what a run's summary states", () => {
    const { stdout } = cli(['run', 'three-tiers', '--rounds', '1000', '--no-log']);
    const optimal = listIn(stdout, /^[ \d,.]* ([\d,]+) +([\d.]+)$/gm);
    expect(1000 * earned(optimal, [])).toBeCloseTo(numberIn(/Best curve +(\S+)/.exec(stdout)[1]), 1);
  });
});

test('plan says what 1% would cost, and the cure that it names works', () => {
  const [, flag, value] = /is sure of 0.000000: 0% .* with (\S+) ([\d.]*\d)/.exec(
    cli(['plan', 'three-tiers']).stdout,
  );
  expect(cli(['plan', 'three-tiers', flag, value]).stdout).toMatch(/: 100% of its revenue.\n$/);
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

  test('is what runs, replays, sweeps and check print', () => {
    const cwd = folder({ 's.json': JSON.stringify(money) });
    const shown = (value, digits) =>
      (2000 * value).toLocaleString('en-US', {
        minimumFractionDigits: digits,
        maximumFractionDigits: digits,
      });
    const { revenue } = cli(['run', 's.json', '--log', 'a.jsonl', '--json'], cwd).json();
    expect(cli(['replay', 'a.jsonl'], cwd).stdout).toContain(shown(revenue, 2));
    const sweep = ['sweep', 's.json', '--seeds', '2'];
    const [{ meanRegret }] = cli([...sweep, '--json'], cwd).json().groups;
    expect(cli(sweep, cwd).stdout).toContain(` ${shown(meanRegret, 1)} ±`);
    expect(cli(['check', 's.json'], cwd).stdout).toMatch(/in EUR[^]*high .* 2000 +1900.00/);
  });
});

test.each([
  [{ margin: 1 }, /--margin: must be below 1/],
  [{ tiers: 0 }, /--tiers: /],
  [{ margin: 0.1, prices: 'monotone' }, /--margin: it does not apply to the monotone grid/],
  [{ roundPrices: 0.1, prices: 'monotone' }, /rounding does not apply/],
  [{ roundPrices: 10 }, /--round-prices: nobody would pay 10.*--currency/],
  [{ roundPrices: 0 }, /--round-prices: expected a price/],
  [{ roundAmounts: 2.5 }, /--round-amounts: expected a whole number from 1 to 10/],
  [{ budgets: { low: 500 } }, /--budgets: .*--currency USD/],
  [{ budgets: { low: 500 }, currency: 'USD' }, /each type needs one. Add "mid", "high"/],
  [{ budgets: { lwo: 0.5 } }, /no type has this name/],
  [{ budgets: { low: 0, mid: 0, high: 0 }, currency: 'USD' }, /the largest is 0/],
])('refuses %j', (options, message) => expect(plan({ market: small }, options)).rejects.toThrow(message));

test.each(
  curveFiles()
    .filter((path) => typesIn(path) <= 12)
    .map((path) => [basename(path), path]),
)('on %s a margin costs little', async (_name, path) => {
  for (const [margin, share] of [
    [0.001, 0.993],
    [0.01, 0.95],
  ]) {
    const found = await plan(path, { margin, effort: 0.2 });
    expect(found.guaranteedRevenue).toBeGreaterThan(share * found.upperBound);
  }
});
