import { expect, test } from 'vitest';
import { Chain } from '../../../src/inference/chain.js';
import { Likelihood, SLIPS } from '../../../src/inference/likelihood.js';
import { disagreement, sampleDemands } from '../../../src/inference/posterior.js';
import { guessedDemand } from '../../../src/inference/prior.js';
import { rangeOf } from '../../../src/inference/range.js';
import { chancesOf, thresholdsOf } from '../../../src/market/varied.js';
import { normalCdf } from '../../../src/support/normal.js';
import { randomStream } from '../../../src/support/random.js';
import { marketOf } from '../../support/markets.js';

const line = (top) => ({
  kind: 'table',
  points: [
    [1, top / 2],
    [10, top],
  ],
});
const random = randomStream(1, 'sampler').next;
const drawsOf = (market, lists) =>
  sampleDemands(new Likelihood(market, lists), { effort: 0.05, random }).flat();

/** The mean and deviation of a figure, over demands with weights. */
function moments(demands, figure, weights = demands.map(() => 1)) {
  const meanOf = (f) =>
    demands.reduce((total, demand, k) => total + weights[k] * f(demand), 0) / weights.reduce((a, b) => a + b);
  const mean = meanOf(figure);
  return { mean, deviation: Math.sqrt(meanOf((demand) => (figure(demand) - mean) ** 2)) };
}

function expectAlike(drawn, exact) {
  expect(Math.abs(drawn.mean - exact.mean) / exact.deviation).toBeLessThan(0.15);
  expect(Math.abs(drawn.deviation / exact.deviation - 1)).toBeLessThan(0.12);
}

/** Quote by quote, from the chances of each type. */
function logChance({ types }, lists, demand) {
  const terms = lists.flatMap(({ steps, outcomes }) =>
    outcomes.map(({ type, step, count }) => {
      const each = types.map(({ value }, i) => {
        const chances = chancesOf(thresholdsOf(value, steps), demand[i]);
        const chance = chances[step] ?? 1 - chances.reduce((a, b) => a + b);
        return demand[i].weight * ((1 - SLIPS) * chance + SLIPS / (steps.length + 1));
      });
      return count * Math.log(each[type] ?? each.reduce((a, b) => a + b));
    }),
  );
  return terms.reduce((a, b) => a + b);
}

test('on one type, the sampler matches numerical integration', () => {
  const quotes = [
    [0.3, 17, 3],
    [0.5, 11, 9],
    [0.8, 2, 18],
  ];
  const lists = quotes.map(([price, won, lost]) => ({
    steps: [{ upTo: 10, price }],
    outcomes: [
      { type: 0, step: 0, count: won },
      { step: -1, count: lost },
    ],
  }));
  const axis = Array.from({ length: 161 }, (_, k) => (k - 80) / 20);
  const grid = axis.flatMap((shift) => axis.map((x) => [{ shift: shift / 2, spread: 0.3 * Math.exp(x) }]));
  const density = grid.map(([{ shift, spread }]) =>
    quotes.reduce(
      (product, [price, won, lost]) => {
        const buys = (1 - SLIPS) * normalCdf((shift - Math.log(price / 0.4)) / spread) + SLIPS / 2;
        return product * buys ** won * (1 - buys) ** lost;
      },
      Math.exp(-(shift ** 2 + Math.log(spread / 0.3) ** 2) / 2),
    ),
  );
  const draws = drawsOf(marketOf(10, [line(0.4)]), lists);
  for (const figure of [([{ shift }]) => shift, ([{ spread }]) => Math.log(spread)])
    expectAlike(moments(draws, figure), moments(grid, figure, density));
});

const THREE = marketOf(10, [line(0.2), line(0.4), line(0.8)]);
const STEPS = [
  { upTo: 1, price: 0.15 },
  { upTo: 10, price: 0.4 },
];

test('on three types, with lost quotes of unknown type, it matches weighted draws from the prior', () => {
  const outcomes = [
    { step: -1, count: 4 },
    { type: 1, step: -1, count: 1 },
    { type: 1, step: 0, count: 1 },
    { type: 2, step: 1, count: 2 },
  ];
  const lists = [
    { steps: STEPS, outcomes },
    { steps: [{ upTo: 10, price: 0.9 }], outcomes: [{ step: -1, count: 1 }] },
  ];
  const guesses = Array.from({ length: 40_000 }, () => guessedDemand(3, random));
  const weights = guesses.map((demand) => Math.exp(logChance(THREE, lists, demand)));
  const draws = drawsOf(THREE, lists);
  const figures = [0, 1, 2].flatMap((type) => [
    (d) => d[type].weight,
    (d) => d[type].shift,
    (d) => Math.log(d[type].spread),
  ]);
  for (const figure of [...figures, (d) => Math.log(d[0].spread / d[2].spread)])
    expectAlike(moments(draws, figure), moments(guesses, figure, weights));
});

test("a chain's running likelihood stays that of its demand, over more lists than a product of chances can hold", () => {
  const lists = Array.from({ length: 2000 }, (_, k) => ({
    steps: STEPS.map(({ upTo, price }) => ({ upTo, price: price * (0.2 + k / 2000) })),
    outcomes: [k % 5 ? { step: -1, count: k % 7 ? 1 : 2 } : { type: k % 3, step: k % 2, count: 1 }],
  }));
  const start = [0.2, 0.3, 0.5].map((weight) => ({ weight, shift: 0.5, spread: 0.3 }));
  const chain = new Chain(new Likelihood(THREE, lists), start);
  for (let k = 0; k < 9; k++)
    chain.step(
      k % 3,
      (k + 1) % 3,
      { shift: -0.1, spread: 0.1, weight: k % 2 ? 'same sales' : 0.1 },
      0,
      () => 1e-9,
    );
  expect(chain.demand).not.toEqual(start);
  expect(chain.logLikelihood).toBeCloseTo(logChance(THREE, lists, chain.demand), 6);
});

test('chains disagree if one of them stands apart, or all of them drift', () => {
  const chain = (offset = (k) => 0 * k) => Array.from({ length: 400 }, (_, k) => random() + offset(k));
  expect(disagreement([chain(), chain(), chain()])).toBeLessThan(1.02);
  expect(disagreement([chain(), chain(), chain(() => 1)])).toBeGreaterThan(1.5);
  expect(disagreement([1, 2, 3].map(() => chain((k) => k / 200)))).toBeGreaterThan(1.3);
});

test('a range leaves out a twentieth at each end', () =>
  expect(rangeOf(Array.from({ length: 100 }, (_, k) => 100 - k))).toEqual({ mean: 50.5, low: 6, high: 95 }));
