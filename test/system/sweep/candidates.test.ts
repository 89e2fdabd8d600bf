import { expect, test } from 'vitest';
import { replay, run, sweep } from '../../../src/index.js';
import { folder, quiet, table } from '../../support/index.js';
import { amountsOf } from '../../support/markets.js';
const direct = { ...quiet, engine: 'direct' };

test('each learner gets its own list, also in a sweep and from the log of another', async () => {
  // With this many types, the start of a growing list is shorter than the fixed one.
  const types = amountsOf(12).map((k) => table(`t${k}`, [k, 0.1 + k / 40], [10 * k + 5, 0.3 + k / 20]));
  const scenario = { market: { types }, effort: 0.03, rounds: 500 };
  const { runs } = await sweep(scenario, {
    learners: ['ucb', 'exp3'],
    seeds: 1,
    workers: 1,
    logs: true,
    out: folder(),
  });
  expect(runs[0].prices.candidates).toBeLessThan(runs[1].prices.candidates);
  for (const { learner, seed } of runs) {
    const own = await run(scenario, { ...direct, learner, seed }).summary;
    expect(runs.find((row) => row.learner === learner).revenue).toBe(own.revenue);
    for (const { log } of runs) expect(await replay(log, { learner }).summary).toEqual(own);
  }
});
