import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan } from '../../../src/index.js';
import { guaranteedRevenue } from '../../../src/market/guarantee.js';
import { searchAllLists } from '../../../src/planning/lists/exhaustive.js';
import { problemOf } from '../../../src/planning/lists/best-list.js';
import { listSearch } from '../../../src/planning/lists/list-frontier.js';
import { cli } from '../../support/cli.js';
import { market as small } from '../../support/index.js';
import * as m from '../../support/markets.js';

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
  expect((await cli(['plan', 'three-tiers', '--tiers', '2'])).stdout).toContain('The search is not exact');
});

// Lowering step j by (2j - 1) times the margin keeps every buyer, so the search must do at least as well.
test('a margin costs no more than lowering each step of the optimum would', async () => {
  await fc.assert(
    fc.asyncProperty(m.cases(m.between(2, 5000), m.between(2, 4)), async ({ size, valuations, weights }) => {
      const margin = 0.002;
      const found = await plan(scenarioOf(size, valuations, weights), { margin, effort: 0.02 });
      const cuts = 2 * found.optimalSteps.length - 1;
      expect(found.guaranteedRevenue).toBeGreaterThan(found.optimum - cuts * margin - 1e-5);
    }),
    { numRuns: 100 },
  );
});

test('with a margin, the search for candidates gives only lists in which every payment is sure', () => {
  fc.assert(
    fc.property(
      m.cases(m.between(2, 50), m.between(2, 6)),
      margins,
      ({ size, valuations, weights }, margin) => {
        const market = m.marketOf(size, valuations);
        const search = listSearch(market, { margin });
        const { offer } = search.find(weights, { hint: search.first[0], tolerance: 1e-4, work: 1e5 });
        const ones = weights.map(() => 1);
        expect(worstCorner(market, offer.steps, ones, margin)).toBeCloseTo(offer.revenue(ones), 12);
      },
    ),
    { numRuns: 400 },
  );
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
