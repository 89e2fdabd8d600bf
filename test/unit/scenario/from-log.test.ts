import { expect, test } from 'vitest';
import { replay, run } from '../../../src/index.js';
import { branched, drift } from '../../support/branches.js';
import { cli } from '../../support/cli.js';
import { eventsOf, folder, logOf, market, quiet, table } from '../../support/index.js';

const dollars = {
  market: {
    currency: 'USD',
    types: [
      { ...table('small', [10, 0.5]), budget: 100 },
      { ...table('big', [10, 0.9]), budget: 200 },
    ],
  },
  buyers: { kind: 'cycle', pattern: ['small', 'big'] },
  learner: { kind: 'fixed', priceList: [{ upTo: 10, price: 40 }] },
  rounds: 100,
  seed: 1,
};

test.each([
  [{ budgets: { big: 400 } }, 40],
  [{ budgets: { big: 50 } }, 40],
  [{ budgets: { big: 400 }, learner: 'fixed' }, 40],
  [{ set: { 'market.types.1.budget': 300 } }, 40],
  [{ budgets: { big: 400 }, set: { 'learner.steps': [{ upTo: 10, price: 0.1 }] } }, 40],
  [{ budgets: { big: 400 }, learner: 'fixed(priceList=[{upTo: 10, price: 30}])' }, 30],
])('a logged list keeps its money with %j', async (options, price) => {
  const { revenue, scale } = await run(await logOf(dollars), { ...quiet, ...options }).summary;
  expect(revenue * scale).toBeCloseTo(100 * price, 9);
});

test("naming a log's learner keeps its options, as naming the scenario's does", async () => {
  const scenario = { market, buyers: drift, learner: { kind: 'tracking', window: 3 }, rounds: 500, seed: 1 };
  const log = await logOf(scenario);
  const { revenue } = await run(scenario, { ...quiet, learner: 'tracking' }).summary;
  expect((await run({ ...scenario, learner: 'tracking' }, quiet).summary).revenue).not.toBe(revenue);
  expect((await run(log, { ...quiet, learner: 'tracking' }).summary).revenue).toBe(revenue);
  expect((await replay(log, { learner: 'tracking' }).summary).revenue).toBe(revenue);
  expect((await branched(log, { at: 100, learner: 'tracking' })).events).toEqual(await eventsOf(replay(log)));
});

test('the log of a seller who left early replays without a word of damage', async () => {
  const cwd = folder();
  await cli(['serve', 'trap', '--rounds', '9', '--log', 'a.jsonl'], cwd, { input: '{"candidate": 0}\n' });
  expect((await cli(['replay', 'a.jsonl'], cwd)).stderr).toBe(
    'a.jsonl is of a run that stopped after round 1 of 9.\n',
  );
});
