import { expect, test } from 'vitest';
import { run, stress } from '../../../src/index.js';
import { file, quiet } from '../../support/index.js';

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
  // The bound is on the mean, and ten seeds of hedge can lie far from that.
  expect((await search('hedge')).ci95[0]).toBeLessThan(hedgeBound);
});

test("it finds the silent swap that ruins ucb, and nothing that costs adaptive hedge's bound", async () => {
  const worst = (learner) =>
    stress('silent-swap', { learner, rounds: 2e4, tries: 100, out: file('worst.yaml') });
  expect((await worst('ucb')).regretPerRound).toBeGreaterThan(0.1);
  expect((await worst('adaptive')).regret).toBeLessThan(hedgeBound * Math.sqrt(0.2));
});
