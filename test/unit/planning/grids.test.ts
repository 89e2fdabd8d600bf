import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { plan, run } from '../../../src/index.js';
import { Offer } from '../../../src/market/offer.js';
import { GRID_KINDS } from '../../../src/market/prices.js';
import { constantsOf } from '../../../src/planning/grids/constants.js';
import { countCurves } from '../../../src/planning/grids/count.js';
import { enumerate } from '../../../src/planning/grids/enumerate.js';
import { createGrid } from '../../../src/planning/grids/grid.js';
import { roundInto } from '../../../src/planning/grids/round.js';
import { optimum } from '../../../src/planning/optimum.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { createMarket } from '../../../src/market/market.js';
import { eventsOf, quiet } from '../../support/index.js';
import { amountsOf, between, cases, marketOf, pricesOf, tuples } from '../../support/markets.js';

const range = (from, to) => Array.from({ length: Math.max(0, to - from + 1) }, (_, k) => from + k);
const unique = (values) =>
  values.sort((a, b) => a - b).filter((value, k) => k === 0 || value - values[k - 1] > 1e-13);

/** The amounts and prices of each scheme, straight from its printed definition. */
function byDefinition(market, kind, e) {
  const N = market.size;
  const m = market.types.length;
  const { L, J } = constantsOf(market);
  const Z = (i) => e * (1 + e) ** i;
  const W = (first, parts) =>
    range(first, Math.ceil(Math.log(1 / e) / Math.log(1 + e))).flatMap((i) =>
      range(1, Math.ceil((2 + e) * parts - 1e-9)).map((k) => Z(i - 1) + (Z(i - 1) * e * k) / parts),
    );
  const delta = Math.max(1, Math.floor((e * N) / (m * L) + 1e-9));
  const Y = (i) => Math.floor(((2 * J * m) / e ** 2) * (1 + e ** 2) ** i);
  const Q = () =>
    range(0, J > 0 ? Math.ceil(Math.log((N * e ** 2) / (2 * J * m)) / Math.log(1 + e ** 2)) : -1).flatMap(
      (i) => range(0, Math.floor(2 * J * m)).map((k) => Math.floor(Y(i) + (Y(i) * e ** 2 * k) / (2 * J * m))),
    );
  const [amounts, prices] = {
    monotone: () => [range(1, N), W(1, m)],
    smooth: () => [range(1, Math.floor(N / delta)).map((k) => k * delta), W(1, m)],
    diminishing: () => [[...range(1, Math.min(N, Y(0))), ...Q()], W(2, m)],
    'hartline-koltun': () => [range(1, N), W(1, N)],
    chawla: () => [
      range(1, N),
      range(0, 5000)
        .map((k) => (1 + e ** 2) ** -k)
        .filter((price) => price >= e),
    ],
  }[kind]();
  return {
    amounts: unique([...amounts, N].filter((n) => n >= 1 && n <= N)),
    prices: unique(prices.filter((price) => price <= 1 + 1e-13)),
  };
}

function expectMember(steps, { amounts, prices }) {
  for (const { upTo, price } of steps) {
    expect(amounts.includes(upTo)).toBe(true);
    expect(prices.some((allowed) => Math.abs(allowed - price) < 1e-12)).toBe(true);
  }
}

const epsilon = fc.constantFrom(0.05, 0.1, 0.125, 0.2, 0.25, 0.31, 0.4);

describe.each(GRID_KINDS)('%s', (kind) => {
  const markets = cases(between(1, kind === 'hartline-koltun' ? 25 : 2000), between(1, 4));

  test('has the amounts and prices of its definition, and rounds down to them', () => {
    fc.assert(
      fc.property(markets, epsilon, between(0, 1000), ({ size, valuations }, epsilon, thousandths) => {
        const market = marketOf(size, valuations);
        const grid = createGrid(market, { kind, epsilon });
        const expected = byDefinition(market, kind, epsilon);
        expect(grid.amounts.list()).toEqual(expected.amounts);
        expect([grid.amounts.count, grid.prices.count]).toEqual([
          expected.amounts.length,
          expected.prices.length,
        ]);
        expect(
          Math.max(...grid.prices.list().map((price, k) => Math.abs(price - expected.prices[k]))),
        ).toBeLessThan(1e-12);
        const price = thousandths / 1000;
        const amount = Math.round((size * thousandths) / 1000);
        expect(grid.prices.floor(price)).toBe(grid.prices.list().findLast((other) => other <= price + 1e-13));
        expect(grid.amounts.floor(amount)).toBe(expected.amounts.findLast((other) => other <= amount));
      }),
    );
  });

  test('has as many curves as a search of all price lists finds', () => {
    fc.assert(
      fc.property(cases(between(1, 3), between(1, 3)), ({ size, valuations }) => {
        const market = marketOf(size, valuations);
        const grid = createGrid(market, { kind, epsilon: 0.4 });
        const { amounts, prices } = byDefinition(market, kind, 0.4);
        const most = ['hartline-koltun', 'chawla'].includes(kind) ? size : valuations.length;
        const isAllowed = (list) =>
          new Set(list).size <= most &&
          (kind === 'hartline-koltun' || list.every((p, k) => k === 0 || p >= list[k - 1]));
        const count = [...tuples(prices.length, amounts.length)].filter(isAllowed).length;
        const curves = enumerate(grid).map((steps) => pricesOf(steps, size).join());
        expect([Number(grid.size), curves.length, new Set(curves).size]).toEqual([count, count, count]);
      }),
      { numRuns: 25 },
    );
  });
});

describe('the approximation theorems', () => {
  const check = (kind, guarantee) =>
    fc.assert(
      fc.property(
        cases(between(1, 3000), between(1, 4)),
        epsilon,
        ({ size, valuations, weights }, epsilon) => {
          const market = marketOf(size, valuations);
          const best = optimum(market, weights);
          const rounded = roundInto(createGrid(market, { kind, epsilon }), market, best.offer);
          expectMember(rounded.steps, byDefinition(market, kind, epsilon));
          expect(rounded.steps.length).toBeLessThanOrEqual(weights.length);
          expect(rounded.revenue(weights)).toBeGreaterThanOrEqual(guarantee(best.revenue, epsilon) - 1e-12);
        },
      ),
    );

  /** The best that the whole grid earns from one buyer who values the only data point at `value`. */
  function bestOnGrid(kind, epsilon, value) {
    const market = marketOf(1, [{ kind: 'table', points: [[1, value]] }]);
    return Math.max(
      ...enumerate(createGrid(market, { kind, epsilon })).map(
        (steps) => new Offer(market, steps).payments[0],
      ),
    );
  }

  // docs/background/results.md explains both the failures and the repairs.
  test("Theorem 3.1's constant, (OPT - e) / (1 + e), fails because e itself is not a price of the grid", () => {
    expect(bestOnGrid('monotone', 0.1, 0.105)).toBeLessThan((0.105 - 0.1) / 1.1);
    expect(bestOnGrid('monotone', 0.5, 0.7)).toBeLessThan(0.7 - (2 * 0.5) / 1.5);
  });
  test('Theorem 3.1 holds with e (1 + e) in place of the first e', () =>
    check('monotone', (best, e) => (best - e * (1 + e)) / (1 + e)));

  test("Theorem 3.2 holds with its proof's constant", () =>
    check('smooth', (best, e) => (best - 3 * e) / (1 + e)));

  test("Theorem 3.3's constant, (OPT - e (1 + e)) / (1 + e), fails in the same way", () => {
    expect(bestOnGrid('diminishing', 0.1, 0.115)).toBeLessThan((0.115 - 0.11) / 1.1);
  });
  test('Theorem 3.3 holds with e (1 + e)^2', () =>
    check('diminishing', (best, e) => (best - e * (1 + e) ** 2) / (1 + e)));

  test('Lemma A.3 bounds the size of the monotone grid', () => {
    fc.assert(
      fc.property(cases(between(5, 1e6), between(1, 4)), epsilon, ({ size, valuations }, e) => {
        const m = valuations.length;
        const perStep =
          ((Math.E * size) / m) * Math.E * Math.ceil(2 + e) * Math.ceil(Math.log(1 / e) / Math.log(1 + e));
        expect(
          createGrid(marketOf(size, valuations), { kind: 'monotone', epsilon: e }).log10Size,
        ).toBeLessThan(m * Math.log10(perStep));
      }),
    );
  });
});

test('L and J are the least constants that hold at every amount', () => {
  fc.assert(
    fc.property(cases(between(1, 400), between(1, 3)), ({ size, valuations }) => {
      const market = marketOf(size, valuations);
      const gains = market.types.flatMap(({ value }) =>
        amountsOf(size).map((n) => [n - 1, value(n) - value(n - 1)]),
      );
      const { L, J } = constantsOf(market);
      expect(L).toBeCloseTo(size * Math.max(...gains.map(([, gain]) => gain)), 9);
      expect(J).toBeCloseTo(Math.max(...gains.map(([n, gain]) => n * gain)), 9);
    }),
  );
});

test('a size past 1,000 digits is a formula with the right logarithm', () => {
  let exact = 1n;
  for (let i = 1n; i <= 1999n; i++) exact = (exact * (3000n + i)) / i;
  const { size, log10Size } = countCurves(3000, 2000, 'any-steps');
  expect(size).toBe('C(4999, 3000)');
  expect(log10Size).toBeCloseTo(
    String(exact).length + Math.log10(Number(`0.${String(exact).slice(0, 15)}`)),
    3,
  );
});

test('plan on an enumerated grid gives its best curve', async () => {
  const { revenue, prices } = await plan('flip', {
    weights: [1, 1],
    prices: 'smooth',
    epsilon: 0.3,
    set: { 'market.size': 20 },
  });
  const market = createMarket((await resolveScenario('flip', { set: { 'market.size': 20 } })).spec.market);
  const curves = enumerate(createGrid(market, { kind: 'smooth', epsilon: 0.3 }));
  expect(prices).toMatchObject({ method: 'enumerated', candidates: curves.length });
  expect(revenue).toBe(Math.max(...curves.map((steps) => new Offer(market, steps).revenue([0.5, 0.5]))));
});

test.each(['monotone', 'smooth', 'diminishing'])(
  'ucb posts only curves of the %s grid on 1.4 million points',
  async (kind) => {
    const market = createMarket((await resolveScenario('three-tiers')).spec.market);
    const events = await eventsOf(run('three-tiers', { ...quiet, prices: kind, weights: [30, 1, 1] }));
    const [free, ...curves] = new Set(events.flatMap(({ steps }) => (steps ? [steps] : [])));
    expect(free).toEqual([{ upTo: 1_400_000, price: 0 }]);
    expect(curves.length).toBeGreaterThan(1);
    expectMember(curves.flat(), byDefinition(market, kind, 1 / Math.sqrt(1e5)));
  },
);

test.each([
  [{ prices: { kind: 'monotone', method: 'enumerate' } }, /has 3\.3e23 curves.*method "round"/],
  [
    { prices: 'diminishing', epsilon: 1e-5, set: { 'market.size': 1e12 } },
    /about \d\.\de\d+ curves.*larger epsilon/,
  ],
  [{ prices: { kind: 'smooth', L: 1 } }, /prices\.L: the valuations break L = 1/],
  [{ prices: 'monotone', epsilon: 0.99 }, /0 curves.*smaller epsilon/],
])('a grid that cannot be served is refused: %j', (options, message) =>
  expect(plan('three-tiers', options)).rejects.toThrow(message),
);
