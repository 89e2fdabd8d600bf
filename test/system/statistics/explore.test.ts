import { basename } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { curveFiles, typesIn } from '../../../bench/markets.js';
import { run } from '../../../src/index.js';
import { market, table } from '../../support/index.js';
import * as m from '../../support/markets.js';

const blind = { log: false, learner: 'explore', seed: 1, rounds: 1e5, set: { beliefs: 'none' } };

async function shareOf(source, options = {}) {
  const { revenue, expectedRegret, benchmark } = await run(source, { ...blind, engine: 'direct', ...options })
    .summary;
  return expectedRegret === undefined ? revenue / benchmark : 1 - expectedRegret / benchmark;
}

async function meanShareOf(source, options, seeds = 3) {
  let total = 0;
  for (let seed = 1; seed <= seeds; seed++) total += await shareOf(source, { ...options, seed });
  return total / seeds;
}

const real = curveFiles().filter((path) => typesIn(path) <= 8);
test.each(['three-tiers', 'digits', ...real].map((source) => [basename(source), source]))(
  'earns most of the optimum on %s',
  async (_name, source) => {
    expect(await shareOf(source)).toBeGreaterThan(0.93);
    expect(await shareOf(source, { rounds: 1e6 })).toBeGreaterThan(0.97);
  },
);

test('loses little on random markets, even where one point is worth much', async () => {
  await fc.assert(
    fc.asyncProperty(
      m.cases(fc.oneof(m.between(1, 3), m.between(4, 500)), m.between(1, 4)),
      async ({ size, valuations, weights }) => {
        const types = valuations.map((valuation, i) => ({ name: `t${i}`, valuation }));
        const { expectedRegret } = await run(
          { market: { size, types } },
          { ...blind, weights, engine: 'direct' },
        ).summary;
        expect(expectedRegret / blind.rounds).toBeLessThan(0.05);
      },
    ),
    { numRuns: 100 },
  );
});

test.each([
  ['small-values', 3000, 0.85],
  ['small-values', 1e5, 0.95],
  ['sixteen-blind', 300, 0.4],
  ['rare-rich-blind', 1e5, 0.9],
])('on %s in %d rounds, earns the share %d', async (name, rounds, least) => {
  // A proof of the optimum for sixteen types would take seconds.
  expect(await meanShareOf(`test/support/blind/${name}.json`, { rounds, effort: 0.05 })).toBeGreaterThan(
    least,
  );
});

test('earns about the same share when all values are multiplied by a constant', async () => {
  const valuation = fc.tuple(m.between(1, 50), m.between(10, 50));
  await fc.assert(
    fc.asyncProperty(
      fc.array(valuation, { minLength: 1, maxLength: 5 }),
      m.between(1, 40),
      async (values, tenths) => {
        function meanShare(factor) {
          const types = values.map(([few, more], k) => ({
            ...table(`t${k}`, [10, few / 100], [1000, (few + more) / 100]),
            budget: factor,
          }));
          return meanShareOf({ market: { types } }, { rounds: 2e4 });
        }
        expect(Math.abs((await meanShare(10 ** (-tenths / 10))) - (await meanShare(1)))).toBeLessThan(0.04);
      },
    ),
    { numRuns: 25 },
  );
});

test('lowers its price when those who paid it no longer come', async () => {
  const types = [table('poor', [1, 0.001]), table('rich', [1, 0.01])];
  const phases = [
    { rounds: 1000, buyers: { kind: 'cycle', pattern: ['rich'] } },
    { buyers: { kind: 'cycle', pattern: ['poor'] } },
  ];
  expect(await shareOf({ market: { types }, buyers: { kind: 'phases', phases } })).toBeGreaterThan(0.4);
});

test('finds the best price for a single point', async () => {
  const types = [table('a', [1, 0.2]), table('b', [1, 0.73]), table('c', [1, 0.9])];
  expect(await shareOf({ market: { types } })).toBeGreaterThan(0.96);
});

test('does not serve types who never come', async () => {
  const types = ['a', 'b', 'c'].map((name) => table(name, [1, 0.5]));
  expect(await shareOf({ market: { types } }, { weights: [0, 0, 1] })).toBeGreaterThan(0.96);
});

test.each([
  [0.01, 0.9],
  [0.1, 0.7],
])('keeps a distance from buyers with a spread of %d', async (spread, share) => {
  const set = { beliefs: 'none', behaviour: { kind: 'noisy', spread } };
  expect(await shareOf('three-tiers', { set })).toBeGreaterThan(share);
});

test('needs fewer questions with good beliefs, and gets over bad ones', async () => {
  const told = (error) => meanShareOf('three-tiers', { rounds: 1e4, set: { beliefs: { error } } }, 10);
  const unaided = await meanShareOf('three-tiers', { rounds: 1e4 }, 10);
  expect(await told(0)).toBeGreaterThan(unaided);
  expect(await told(0.5)).toBeGreaterThan(unaided - 0.03);
});

test('stops asking a type who no longer comes', async () => {
  const phases = [
    { rounds: 100, buyers: { kind: 'stochastic' } },
    { buyers: { kind: 'cycle', pattern: ['high'] } },
  ];
  expect(await shareOf({ market, buyers: { kind: 'phases', phases } })).toBeGreaterThan(0.8);
});
