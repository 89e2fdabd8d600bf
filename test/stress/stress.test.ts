import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { run, stress } from '../../src/index.js';
import { file, market, quiet } from '../support/index.js';

const rounds = 1e5;
const hedgeBound = 2 * Math.sqrt((Math.E - 1) * rounds * Math.log(3));
const search = (learner) =>
  stress('ftpl-trap', { learner, rounds, weights: [1, 1, 1], out: file('worst.yaml') });

test('finds buyers that cost ftpl 0.05 a round, and hedge withstands them', async () => {
  const { regret, scenario, confirmations } = await search('ftpl');
  expect(regret / rounds).toBeGreaterThan(0.05);
  expect((await run(scenario, quiet).summary).regret).toBeCloseTo(confirmations[0].regret, 6);
  expect((await run(scenario, { ...quiet, learner: 'hedge' }).summary).regret).toBeLessThan(hedgeBound);
});

test('hedge keeps to its bound on the worst that is found for it', async () => {
  expect((await search('hedge')).regret).toBeLessThan(hedgeBound);
});

test('the same seed gives the same scenario, and none is overwritten', async () => {
  const first = file('a.json');
  const second = file('b.json');
  const options = { rounds: 500, seed: 4, tries: 20 };
  for (const out of [first, second]) await stress({ market }, { ...options, out });
  expect(readFileSync(first, 'utf8')).toBe(readFileSync(second, 'utf8'));
  await expect(stress({ market }, { ...options, out: first })).rejects.toThrow('exists already');
});

test.each([
  ['noisy', 'worst.yaml'],
  ['bargain-hunters', 'worst.mjs'],
])('the scenario saved for %s keeps its behaviour', async (source, name) => {
  const { scenario, confirmations } = await stress(source, { rounds: 300, tries: 5, out: file(name) });
  const summary = await run(scenario, quiet).summary;
  expect(summary.behaviour).toMatch(/noisy|bargain/);
  expect(summary.regret).toBeCloseTo(confirmations[0].regret, 9);
});
