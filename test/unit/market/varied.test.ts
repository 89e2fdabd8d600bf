import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseStep } from '../../../src/market/purchase.js';
import { chancesOf, demandOf, revenueOf, thresholdsOf } from '../../../src/market/varied.js';
import { bestVaried, variedBound } from '../../../src/planning/varied/optimum.js';
import { normalCdf } from '../../../src/support/normal.js';
import { normal, randomStream } from '../../../src/support/random.js';
import { between, cases, marketOf, tableFor, tuples } from '../../support/markets.js';

const tenths = between(0, 10).map((k) => k / 10);
/** Its prices may fall or repeat, as those of a seller's own list may. */
const anyList = fc
  .array(tenths, { minLength: 1, maxLength: 5 })
  .map((prices) => prices.map((price, k) => ({ upTo: k + 1, price })));

test("the normal distribution matches Simpson's rule", () => {
  const density = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  const width = 0.0007;
  let area = 0;
  let worst = 0;
  for (let z = -9; z < 9; z += width) {
    worst = Math.max(worst, Math.abs(normalCdf(z) - area));
    area += (width * (density(z) + 4 * density(z + width / 2) + density(z + width))) / 6;
  }
  expect(worst).toBeLessThan(1e-10);
  expect([-Infinity, Infinity].map(normalCdf)).toEqual([0, 1]);
});

test('a buyer takes the last step whose threshold her factor reaches', () =>
  fc.assert(
    fc.property(tableFor(5), anyList, between(-300, 300), (valuation, steps, hundredths) => {
      const { value } = marketOf(5, [valuation]).types[0];
      const logFactor = hundredths / 100 + 0.00123;
      const chosen = chooseStep(steps.map(({ upTo, price }) => Math.exp(logFactor) * value(upTo) - price));
      expect(thresholdsOf(value, steps).findLastIndex((threshold) => threshold <= logFactor)).toBe(chosen);
    }),
  ));

test('the exact chances and revenue match simulation', () => {
  const draws = 20_000;
  const random = randomStream(1, 'factors').next;
  const deviations = Array.from({ length: draws }, () => normal(random));
  fc.assert(
    fc.property(tableFor(5), anyList, tenths, tenths, (valuation, steps, spread, shift) => {
      const market = marketOf(5, [valuation]);
      const values = steps.map(({ upTo }) => market.types[0].value(upTo));
      const crowd = { weight: 1, shift, spread };
      const counts = steps.map(() => 0);
      for (const z of deviations) {
        const step = chooseStep(
          steps.map(({ price }, k) => Math.exp(shift + spread * z) * values[k] - price),
        );
        if (step >= 0) counts[step]++;
      }
      const chances = chancesOf(thresholdsOf(market.types[0].value, steps), crowd);
      // Four standard errors at the most.
      chances.forEach((chance, k) => expect(Math.abs(chance - counts[k] / draws)).toBeLessThan(0.014));
      const paid = chances.reduce((total, chance, k) => total + chance * steps[k].price, 0);
      expect(revenueOf(market, steps, [crowd])).toBeCloseTo(paid, 10);
    }),
    { numRuns: 40 },
  );
});

test('the search finds the best of all lists in tenths, which stays under the bound', () =>
  fc.assert(
    fc.property(
      cases(between(1, 3), between(1, 3), tableFor),
      tenths,
      between(1, 3),
      (given, spread, tiers) => {
        const { size, valuations, weights } = given;
        const market = marketOf(size, valuations);
        const demand = demandOf(
          weights,
          weights.map(() => spread),
        );
        let best = 0;
        for (const prices of tuples(11, size)) {
          if (new Set(prices).size > tiers || prices.some((price, k) => price < prices[k - 1])) continue;
          best = Math.max(
            best,
            revenueOf(
              market,
              prices.map((price, k) => ({ upTo: k + 1, price: price / 10 })),
              demand,
            ),
          );
        }
        const found = bestVaried(market, demand, { tiers, priceUnit: 0.1 }, 0.02);
        expect(found.length).toBeLessThanOrEqual(tiers);
        expect(revenueOf(market, found, demand) / (best || 1)).toBeCloseTo(Math.sign(best), 4);
        expect(variedBound(market, demand)).toBeGreaterThanOrEqual(best - 1e-9);
      },
    ),
    { numRuns: 30 },
  ));

test.each([0.05, 0.3, 1])(
  'one type with spread %s gets one price, where the hazard rate is the spread',
  (spread) => {
    const market = marketOf(100, [{ kind: 'power-law', alpha: 0.2, beta: 0.2, gamma: 0.5 }]);
    const demand = demandOf([1], [spread]);
    const [step, ...others] = bestVaried(market, demand, {}, 0.03);
    const z = Math.log(step.price / 0.18) / spread;
    expect(others).toEqual([]);
    expect(Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI) / normalCdf(-z) / spread).toBeCloseTo(1, 1);
    expect(variedBound(market, demand)).toBeCloseTo(revenueOf(market, [step], demand), 6);
  },
);
