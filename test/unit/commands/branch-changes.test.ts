import { expect, test } from 'vitest';
import { replay, run } from '../../../src/index.js';
import { branched, drift, ofKind, typesIn } from '../../support/branches.js';
import { eventsOf, logOf, market, quiet, reportData } from '../../support/index.js';

test('another learner meets the same buyers, and plays as it does in a run of only those', async () => {
  const parent = await logOf({ market, learner: 'hedge', rounds: 300, seed: 1 });
  const { events, summary } = await branched(parent, { at: 100, learner: 'ucb' });
  expect(typesIn(events)).toEqual(typesIn(await eventsOf(replay(parent))));
  const buyers = { kind: 'cycle', pattern: typesIn(events).slice(100) };
  const fresh = await eventsOf(run({ market, learner: 'ucb', buyers, rounds: 200 }, quiet));
  const curves = (list) => ofKind(list, 'post').map(({ steps }) => steps);
  expect(curves(events).slice(100)).toEqual(curves(fresh));
  expect(summary.changes).toEqual([{ after: 100, what: 'learner', from: 'hedge', to: 'ucb' }]);
});

test('another seed changes the luck of buyers and learner, but not where a script stands', async () => {
  const phases = [
    { rounds: 150, buyers: { kind: 'cycle', pattern: ['low', 'mid', 'high'] } },
    { buyers: { kind: 'stochastic' } },
  ];
  const parent = await logOf({
    market,
    learner: 'hedge',
    buyers: { kind: 'phases', phases },
    rounds: 300,
    seed: 1,
  });
  const before = await eventsOf(replay(parent));
  const { events } = await branched(parent, { at: 100, seed: 2, rounds: 400 });
  expect(typesIn(events).slice(0, 150)).toEqual(typesIn(before).slice(0, 150));
  expect(typesIn(events).slice(150, 300)).not.toEqual(typesIn(before).slice(150));
  expect(ofKind(events, 'post').slice(100, 150)).not.toEqual(ofKind(before, 'post').slice(100, 150));
  const stochastic = await logOf({ market, rounds: 300, seed: 1 });
  const laterOf = async (seed) => typesIn((await branched(stochastic, { at: 100, seed })).events).slice(100);
  expect(await laterOf(2)).not.toEqual(await laterOf(1));
});

test('other buyers are measured in hindsight, and the same ones on average', async () => {
  const parent = await logOf({ market, rounds: 300, seed: 1 });
  const { summary, events } = await branched(parent, { at: 100, weights: { low: 1 } });
  expect(new Set(typesIn(events).slice(100))).toEqual(new Set(['low']));
  const same = await run({ market, buyers: { kind: 'cycle', pattern: typesIn(events) }, rounds: 300 }, quiet)
    .summary;
  expect([summary.benchmark, summary.expectedRegret]).toEqual([same.benchmark, undefined]);
  expect((await branched(parent, { at: 300, rounds: 600 })).summary.expectedRegret).toBeGreaterThan(0);
});

test('a learner that takes over counts from round 1, and an oracle is told of the rounds that are left', async () => {
  const parent = await logOf({ market, buyers: drift, rounds: 300, seed: 1 });
  const told = [];
  const learner = {
    name: 'listener',
    create: ({ rounds }) =>
      told.push(rounds) && {
        post: (round) => told.push(round) && [{ upTo: 10, price: 0 }],
        observe: ({ round }) => told.push(round),
      },
  };
  await branched(parent, { at: 298, learner });
  expect(told).toEqual([2, 1, 1, 2, 2]);
  const { log } = await branched(parent, { at: 250, learner: 'oracle' });
  expect((await replay(log, { from: 251 }).summary).regret).toBeCloseTo(0, 9);
});

test("new buyers do not repeat the draws of the run's start, and a drift stays at its end", async () => {
  const parent = await logOf({ market, rounds: 200, seed: 1 });
  const types = typesIn((await branched(parent, { at: 100, weights: [1, 1, 1.0001] })).events);
  expect(types.slice(100)).not.toEqual(types.slice(0, 100));
  const drifted = await logOf({
    market,
    buyers: { kind: 'drift', from: [1, 0, 0], to: [1, 1, 0] },
    rounds: 100,
    seed: 1,
  });
  const late = typesIn((await branched(drifted, { at: 100, rounds: 1100 })).events).slice(100);
  expect(late.filter((type) => type === 'low').length / 1000).toBeCloseTo(0.5, 1);
});

test('another seed changes the noise of the buyers, and not the beliefs of the seller', async () => {
  const learner = { kind: 'fixed', steps: [{ upTo: 10, price: 0.55 }] };
  const buyers = { kind: 'cycle', pattern: ['mid'] };
  const parent = await logOf({
    market,
    learner,
    buyers,
    behaviour: 'noisy',
    beliefs: { error: 0.1 },
    rounds: 200,
    seed: 1,
  });
  const { log, events } = await branched(parent, { at: 100, seed: 2 });
  expect(ofKind(events, 'no-sale')).not.toEqual(ofKind(await eventsOf(replay(parent)), 'no-sale'));
  expect((await reportData(log)).believed).toEqual((await reportData(parent)).believed);
});

test('a learner that is changed by --set is named with its parameters', async () => {
  const parent = await logOf({ market, learner: 'tracking', rounds: 20 });
  const { summary } = await branched(parent, { at: 5, set: { 'learner.window': 500 } });
  expect(summary.changes[0]).toMatchObject({ from: 'tracking', to: 'tracking(window=500)' });
});
