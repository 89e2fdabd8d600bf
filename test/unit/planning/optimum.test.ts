import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plan } from '../../../src/index.js';
import { frontier } from '../../../src/planning/frontier.js';
import { optimum } from '../../../src/planning/optimum.js';
import { dirichlet, randomStream } from '../../../src/support/random.js';
import * as m from '../../support/markets.js';

function expectOptimal(market, weights, truth) {
  const { offer, revenue, upperBound } = optimum(market, weights);
  expect(revenue).toBeCloseTo(truth, 8);
  expect(upperBound).toBeGreaterThanOrEqual(truth - 1e-11);
  expect(upperBound).toBeLessThan(truth + 1e-8);
  expect(m.revenueByDefinition(market, offer.steps, weights)).toBeCloseTo(revenue, 12);
  expect(offer.steps.length).toBeLessThanOrEqual(weights.length);
}

test('matches a search of all curves on tiny markets', () => {
  // Optimal prices are sums and differences of values, so whole-number prices are enough.
  const tiny = fc
    .tuple(m.between(1, 4), m.between(1, 4))
    .chain(([size, types]) => fc.tuple(m.latticeValues(size, types, 6), m.weightsFor(types)));
  fc.assert(
    fc.property(tiny, ([values, weights]) => {
      const size = values[0].length;
      const earns = (prices) =>
        values.reduce((sum, own, i) => sum + weights[i] * m.purchaseByDefinition(own, prices).payment, 0);
      const tables = values.map((own) => ({
        kind: 'table',
        points: own.map((value, k) => [k + 1, value / 6]),
      }));
      expectOptimal(m.marketOf(size, tables), weights, Math.max(...[...m.tuples(7, size)].map(earns)) / 6);
    }),
  );
});

/** Longest paths, for every choice of amounts. */
function bestOverAmounts(market, weights) {
  const values = market.types.map(({ value }) => [0, ...m.amountsOf(market.size).map(value)]);
  let best = 0;
  for (const amounts of m.tuples(market.size + 1, weights.length)) {
    let utilities = weights.map(() => 0);
    const relax = () =>
      values.map((own) => Math.max(0, ...amounts.map((n, j) => utilities[j] + own[n] - values[j][n])));
    for (let pass = 0; pass < weights.length; pass++) utilities = relax();
    if (relax().some((utility, i) => utility > utilities[i] + 1e-13)) continue;
    best = Math.max(
      best,
      weights.reduce((sum, weight, i) => sum + weight * (values[i][amounts[i]] - utilities[i]), 0),
    );
  }
  return best;
}

test.each([
  [2, 120],
  [3, 16],
  [4, 7],
])('matches a search of all amounts for %i types of tables and power laws', (types, size) => {
  fc.assert(
    fc.property(m.cases(m.between(1, size), fc.constant(types)), ({ size, valuations, weights }) => {
      const market = m.marketOf(size, valuations);
      expectOptimal(market, weights, bestOverAmounts(market, weights));
    }),
  );
});

// Past 256 corners, tables are enclosed between straight lines. A convex one sinks below its chords, so a
// bound that reads its envy from them is too low.
test('matches a search of all amounts on long tables that are not concave', () => {
  const size = 260;
  const random = randomStream(1, 'not concave').next;
  const tableOf = (curve) => ({ kind: 'table', points: m.amountsOf(size).map((n) => [n, curve(n / size)]) });
  for (let k = 0; k < 15; k++) {
    const top = 0.3 + 0.3 * random();
    const power = 1.5 + 2 * random();
    const market = m.marketOf(size, [tableOf((x) => top * x), tableOf((x) => x ** power)]);
    const weights = dirichlet(random, 2);
    expectOptimal(market, weights, bestOverAmounts(market, weights));
  }
});

test('proves power laws and tables at sizes up to 10^12', () => {
  fc.assert(
    fc.property(
      m.cases(fc.constantFrom(1e6, 1e9, 1e12), m.between(2, 5), () => fc.oneof(m.powerLaw, m.tableFor(1e6))),
      (c) => {
        const { revenue, upperBound } = optimum(m.marketOf(c.size, c.valuations), c.weights);
        expect(upperBound - revenue).toBeLessThan(1e-6);
      },
    ),
    { numRuns: fc.readConfigureGlobal().numRuns / 4 },
  );
});

test('with too little work it gives a real curve and a true bound, and the same each time', () => {
  const random = randomStream(1, 'hard').next;
  const laws = m.amountsOf(8).map(() => ({
    kind: 'power-law',
    alpha: 0.3 + 0.7 * random(),
    beta: 3 * random(),
    gamma: 0.1 + random() / 2,
  }));
  const weights = dirichlet(random, 8);
  const [rushed, again, full] = [1e5, 1e5, undefined].map((work) =>
    optimum(m.marketOf(1e6, laws), weights, { work }),
  );
  expect(rushed.upperBound - rushed.revenue).toBeGreaterThan(1e-6);
  expect(rushed.revenue).toBeLessThanOrEqual(full.upperBound);
  expect(rushed.upperBound).toBeGreaterThanOrEqual(full.revenue);
  expect(again).toEqual(rushed);
});

test('gives the known optima of the two reference markets', async () => {
  expect(await plan('ftpl-trap')).toMatchObject({
    revenue: 0.5,
    steps: [{ upTo: 1, price: 1 }],
    proven: true,
  });
  const { revenue, flatRevenue } = await plan('three-tiers');
  expect(revenue).toBeCloseTo(0.702287, 6);
  expect(flatRevenue).toBeCloseTo(0.5515, 4);
});

test('the frontier comes close to the optimum at weights it has not seen', () => {
  const random = randomStream(1, 'fresh').next;
  fc.assert(
    fc.property(m.cases(m.between(5, 500), m.between(1, 3), m.tableFor), ({ size, valuations }) => {
      const market = m.marketOf(size, valuations);
      const offers = frontier(market, 1e-4);
      const shortfalls = m.amountsOf(50).map(() => {
        const weights = dirichlet(random, valuations.length);
        return optimum(market, weights).revenue - Math.max(...offers.map((offer) => offer.revenue(weights)));
      });
      expect(shortfalls.reduce((a, b) => a + b) / 50).toBeLessThan(1e-4);
    }),
    { numRuns: 20 },
  );
});
