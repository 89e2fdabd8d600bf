import { expect, test } from 'vitest';
import { rootCoefficient } from '../../../src/report/charts/regret.js';
import { runData } from '../../../src/report/run-data.js';
import { logOf, market, reportData } from '../../support/index.js';
import { amountsOf } from '../../support/markets.js';

test.each([
  ['expected regret that grows', 'ftpl-trap', 'fixed(steps=[{upTo: 1, price: 0.4}])', 'expectedRegret', true],
  ['regret that is mostly luck', 'ftpl-trap', 'ftpl', 'regret', false],
  ['expected regret that has levelled off', 'three-tiers', 'ucb', 'expectedRegret', false],
  ['negative regret', 'flip', 'tracking', 'regret', false],
])('whether %s gets a square root beside it', async (_, source, learner, measure, isShown) => {
  const data = await reportData(await logOf(source, { learner, rounds: 10_000 }));
  expect(rootCoefficient(data, measure)).toBe(isShown ? data.totals[measure] / 100 : undefined);
});

test('a stretch counts only its own rounds', async () => {
  const log = await logOf({
    market,
    learner: { kind: 'fixed', steps: [{ upTo: 10, price: 0.5 }] },
    rounds: 9000,
  });
  const { frames } = await runData(log, { from: 4001, to: 8000 });
  expect(frames.map(({ round }) => round)).toEqual(amountsOf(4000).map((k) => 4000 + k));
  expect(frames.at(-1).couldBuy).toEqual([0, 4000, 4000]);
  expect((await runData(log, { from: 4001 })).frames.length).toBe(5000);
  expect((await runData(log, { from: 4000 })).frames.length).toBeLessThanOrEqual(1001);
});
