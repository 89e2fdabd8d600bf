import { expect, test } from 'vitest';
import { sweep } from '../../../src/index.js';
import { describeSweep } from '../../../src/cli/describe-sweep.js';
import { folder, table } from '../../support/index.js';

// Code that is passed as an object is played in this process, so these are whole sweeps.

const market = { types: [table('only', [1, 1])] };
const seller = (post, params = {}) => ({
  name: 'mine',
  params,
  create: (context) => ({ post: () => [{ upTo: 1, price: post(context) }], observe() {} }),
});
const revenues = ({ runs }) => runs.map(({ revenue }) => revenue);

test('a function whose text is the same, but which reads another value, reuses no run', async () => {
  let price = 0.25;
  const scenario = { market, rounds: 8, learner: seller(() => price) };
  const notes = [];
  const options = { seeds: 2, out: folder(), onNote: (note) => notes.push(note) };
  expect(revenues(await sweep(scenario, options))).toEqual([2, 2]);
  expect(notes).toEqual([]);
  price = 0.5;
  await expect(sweep(scenario, { ...options, seeds: 1 })).rejects.toThrow('Ask for at least as many');
  expect(revenues(await sweep(scenario, options))).toEqual([4, 4]);
  expect(notes).toEqual([expect.stringContaining('played again')]);
});

test('a sweep that is stopped keeps no run of the earlier function', async () => {
  const options = { rounds: [8], seeds: 3, out: folder() };
  await sweep({ market, learner: seller(() => 0.25) }, options);
  const stop = new AbortController();
  const onProgress = ({ task, done }) => task === 'runs' && done === 1 && stop.abort();
  const stopped = await sweep(
    { market, learner: seller(() => 0.5) },
    { ...options, onProgress, signal: stop.signal },
  );
  expect([revenues(stopped), stopped.complete, stopped.failures]).toEqual([[4], false, []]);
});

test('a run that passes its time limit fails', async () => {
  const options = { rounds: [1e8], seeds: 1, timeLimit: 0.05, out: folder() };
  const { failures } = await sweep({ market, learner: seller(() => 0.5) }, options);
  expect(failures).toMatchObject([{ error: expect.stringContaining('time limit') }]);
});

test('a queue refuses it, with the reason', async () => {
  const options = { queue: 'redis://', out: folder() };
  await expect(sweep({ market, learner: seller(() => 0.5) }, options)).rejects.toThrow(
    'cannot be handed a function',
  );
});

test('ties are shown as ties, in money and in the overall ranking', async () => {
  const learner = seller(({ params }) => Math.min(0.5, params.price), { price: 0 });
  const inDollars = { ...market, currency: 'USD', budgets: { only: 100 } };
  const scenarios = ['a', 'b'].map((name) => ({ name, market: inDollars, rounds: 8, learner }));
  const options = { set: { 'learner.price': [0.25, 0.5, 0.75] }, out: folder() };
  expect(describeSweep(await sweep(scenarios, { ...options, seeds: 1 }))).toContain(
    'at least two finished seeds',
  );
  const result = await sweep(scenarios, { ...options, seeds: 2 });
  expect(result.groups.map(({ isTiedWithBest }) => isTiedWithBest).join()).toBe(
    'false,true,true,false,true,true',
  );
  const text = describeSweep(result);
  expect(text).toMatch(
    /0.5\) +1 .* tied .*\n.*0.75\) +1 .* 0.00 ± 0.00, tied .*\n.*0.25\) +3 .* 200.00 ± 0.00 /,
  );
  expect(text).toContain('no number of seeds will tell them apart');
  expect(text).toMatch(/0.5\) +1.50 +2 of 2.*\n.*0.75\) +1.50 +2 of 2.*\n.*0.25\) +3.00 +0 of 2/);
});

test('a gap within the noise wins nothing overall, and comes with the seeds that would show it', async () => {
  const learner = seller(({ random, params }) => (params.flips ? random() : 1 - random()), { flips: false });
  const scenarios = ['a', 'b'].map((name) => ({ name, market, rounds: 8, learner }));
  const result = await sweep(scenarios, { set: { 'learner.flips': [false, true] }, seeds: 3, out: folder() });
  expect(result.overall.map(({ wins }) => wins)).toEqual([2, 0]);
  expect(result.overall).toMatchObject(Array(2).fill({ meanRankWithTies: 1.5, winsWithTies: 2 }));
  const { seedsToTell } = result.groups.find((group) => group.seedsToTell);
  expect(describeSweep(result)).toContain(`about ${seedsToTell - 3} more seeds (--seeds ${seedsToTell})`);
});
