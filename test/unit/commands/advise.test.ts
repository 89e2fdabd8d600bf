import { readFileSync } from 'node:fs';
import { beforeAll, expect, test } from 'vitest';
import { advise, plan, run } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { file, logOf, market, quiet, table } from '../../support/index.js';

const ONE_TYPE = {
  market: { types: [table('only', [10, 1])], currency: 'EUR', budgets: { only: 100 } },
  effort: 0.03,
};
/** Each row is a price, and the quotes that were won and lost at it. */
const history = (...rows) =>
  file(
    'quotes.csv',
    `price,won,count\n${rows.map(([price, won, lost]) => `${price},yes,${won}\n${price},no,${lost}`).join('\n')}`,
  );
const GOOD = [
  [60, 90, 10],
  [100, 50, 50],
  [150, 16, 84],
];

const TRUTH = {
  market: { ...market, currency: 'USD', budgets: { low: 900, mid: 700, high: 1000 } },
  buyers: { kind: 'stochastic', weights: [3, 2, 1] },
  behaviour: { kind: 'varied', spread: 0.4 },
  effort: 0.02,
  seed: 3,
};
const saved = { scenario: file('fitted.yaml'), list: file('list.csv') };
let advice;
beforeAll(async () => {
  const sales = await logOf(TRUTH, { learner: 'exp3', rounds: 3000 });
  const guesses = { market: { ...TRUTH.market, budgets: { low: 400, mid: 1500, high: 1000 } } };
  advice = await advise(guesses, { sales, tiers: 2, roundPrices: 5, effort: 0.1, out: Object.values(saved) });
});
const expectWithin = ({ low, high }, value) => expect([low <= value, value <= high]).toEqual([true, true]);

test('from a log, the ranges find the truth, and the list is nearly the best', async () => {
  const { given, scale } = await plan(TRUTH, { list: saved.list });
  advice.types.forEach(({ name, budget, weight, spread }, type) => {
    expect(budget.mean / TRUTH.market.budgets[name]).toBeCloseTo(1, 0.7);
    expect(weight.mean).toBeCloseTo((3 - type) / 6, 1);
    expect(spread.mean).toBeCloseTo(0.4, 0.7);
  });
  expect(given.share).toBeGreaterThan(0.97);
  expect(advice.revenue.mean / (given.revenue * scale)).toBeCloseTo(1, 1);
  expect(advice.priceList.map(({ price }) => price % 5)).toEqual([0, 0]);
  expect(advice.fit.reduce((total, { quotes }) => total + quotes, 0)).toBe(3000);
  expect(advice.warnings).toEqual([]);
});

test('the saved scenario runs as it is, and its seller earns what was promised', async () => {
  const { learner, benchmark, expectedRegret, rounds, scale } = await run(saved.scenario, {
    ...quiet,
    effort: 0.02,
  }).summary;
  expect(learner).toBe('fixed');
  expectWithin(advice.revenue, ((benchmark - expectedRegret) * scale) / rounds);
});

test('a history that is exactly log-normal gives its budget, its spread and its best price', async () => {
  // 100 and 0.4 give these shares, and the best price 78.8, which earns 57.1.
  const { types, priceList, revenue, current, fit, warnings } = await advise(ONE_TYPE, {
    sales: history(...GOOD),
  });
  expectWithin(types[0].budget, 100);
  expectWithin(types[0].spread, 0.4);
  expectWithin(revenue, 57.1);
  expect(priceList).toEqual([{ upTo: 10, price: expect.closeTo(78.8, -1) }]);
  expect(current).toMatchObject({ priceList: [{ upTo: 10, price: 150 }], chanceBetter: 1 });
  expectWithin(current.revenue, 150 * 0.16);
  expect(fit.map(({ sales, expectedSales }) => Math.abs(sales - expectedSales) < 2)).toEqual([
    true,
    true,
    true,
  ]);
  expect(warnings).toEqual([]);
});

test('the same files give the same advice, and another seed other draws', async () => {
  const sales = history(...GOOD);
  const first = await advise(ONE_TYPE, { sales });
  expect(await advise(ONE_TYPE, { sales })).toEqual(first);
  expect((await advise(ONE_TYPE, { sales, seed: 2 })).revenue).not.toEqual(first.revenue);
});

test('where the history says little, the advice is cautious and the trial is bolder', async () => {
  const { priceList, trialList, revenue, trialRevenue } = await advise(ONE_TYPE, {
    sales: history([50, 19, 1]),
  });
  expect(trialList[0].price).toBeGreaterThan(1.2 * priceList[0].price);
  expect(trialRevenue.low).toBeLessThan(revenue.low);
  expect(trialRevenue.high).toBeGreaterThan(revenue.high);
});

test.each([
  [
    'has no lost quotes',
    [
      [60, 50, 0],
      [80, 50, 0],
    ],
  ],
  [
    'has no sale',
    [
      [60, 0, 50],
      [80, 0, 50],
    ],
  ],
  [
    'about the same prices',
    [
      [100, 25, 25],
      [104, 24, 26],
    ],
  ],
  ['cannot tell the budget of "only"', [[1, 3, 0]]],
  [
    'fits the history badly',
    [
      [50, 20, 80],
      [100, 80, 20],
      [200, 20, 80],
    ],
  ],
  [
    'far from your guess',
    [
      [6000, 90, 10],
      [10_000, 50, 50],
      [15_000, 16, 84],
    ],
  ],
])('it warns that the history %s', async (words, rows) =>
  expect((await advise(ONE_TYPE, { sales: history(...rows) })).warnings.join()).toContain(words),
);

test('flat answers never lead past twice the highest price', async () => {
  const { priceList, trialList, warnings } = await advise(ONE_TYPE, {
    sales: history([25, 660, 340], [200, 470, 530]),
  });
  expect([priceList, trialList]).toEqual([[{ upTo: 10, price: 400 }], [{ upTo: 10, price: 400 }]]);
  expect(warnings).toEqual([expect.stringContaining('twice the highest')]);
});

test('it warns when the sampler has not settled', async () => {
  const rows = [
    '2=100 10=300,low,2,2e7',
    '2=100 10=300,high,10,1e7',
    '2=100 10=300,,0,3e7',
    '2=150 10=500,high,2,1e7',
    '2=150 10=500,,0,5e7',
  ];
  const sales = file('many.csv', ['curve,type,amount,count', ...rows].join('\n'));
  expect((await advise(TRUTH, { sales, effort: 0.01 })).warnings.join()).toContain(
    'not settled, so another seed may give other advice. Give it more time with --effort 0.04',
  );
});

test('without budgets, the prices give the first guess, and the saved scenario gets a currency', async () => {
  const notes = [];
  const out = file('fitted.json');
  const source = { market: { types: ONE_TYPE.market.types }, effort: 0.03 };
  const { types } = await advise(source, {
    sales: history(...GOOD),
    out,
    onNote: (note) => notes.push(note),
  });
  expectWithin(types[0].budget, 100);
  expect(notes).toEqual([expect.stringContaining('No budgets were given')]);
  expect((await plan(out, { effort: 0.02 })).priceList[0].price).toBeCloseTo(78.8, -1);
});

test('it never writes over the history, even with --force', async () => {
  const sales = history(...GOOD);
  const before = readFileSync(sales, 'utf8');
  const { status, stderr } = await cli(['advise', 'trap', '--sales', sales, '--out', sales, '--force']);
  expect([status, readFileSync(sales, 'utf8')]).toEqual([2, before]);
  expect(stderr).toContain('is what the advice is read from');
});
