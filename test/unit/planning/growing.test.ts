import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { ExponentialWeights } from '../../../agents/learners/support/exponential-weights.js';
import { plan, replay, resume, run } from '../../../src/index.js';
import { createMarket } from '../../../src/market/market.js';
import { flatOffers } from '../../../src/market/offer.js';
import { GrowingFrontier } from '../../../src/planning/growing-frontier.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, quiet, table } from '../../support/index.js';
import { revenueByDefinition } from '../../support/markets.js';
import { fixed, lacking } from '../../support/growing.js';

const direct = { ...quiet, engine: 'direct' };
const weights = [9, 1, 1, 3].map((weight) => weight / 14);

/** Keeps what it is given, and posts the first curve. */
const keeper = (kept) => ({
  name: 'keeper',
  create(context) {
    kept.push(...context.candidates);
    return { post: () => kept[0], observe() {} };
  },
});

test('a fixed list costs the same in every round, and the summary says how much', async () => {
  const kept = [];
  await run(lacking, { ...quiet, learner: keeper(kept), rounds: 1 }).summary;
  const market = createMarket({
    size: 10,
    types: lacking.market.types.map((type) => ({ ...type, budget: 1 })),
  });
  const { optimum } = await plan(lacking);
  const shortfall =
    optimum - Math.max(...kept.map(({ steps }) => revenueByDefinition(market, steps, weights)));
  const log = file('run.jsonl');
  const summary = await run(lacking, { prices: fixed, rounds: 1e5, engine: 'direct', log }).summary;
  expect(shortfall).toBeGreaterThan(1e-3);
  expect(summary.candidateRegret).toBeCloseTo(1e5 * shortfall, 6);
  expect(await replay(log).summary).toEqual(summary);
  expect((await cli(['replay', log])).stdout).toContain('The candidates cost');
});

test('nothing is said of candidates that cost little', async () => {
  expect(await run('three-tiers', { ...direct, learner: 'hedge' }).summary).not.toHaveProperty(
    'candidateRegret',
  );
});

test.each(['ftpl', 'ucb1', 'exp3'])('%s keeps the fixed list', async (learner) => {
  const play = (prices) => run(lacking, { ...direct, learner, prices, rounds: 3000 }).summary;
  expect(await play('frontier')).toEqual(await play(fixed));
});

test('a new candidate starts with the mean weight, however well it would have done', () => {
  const candidate = (...payments) => ({ payments, buys: payments.map(Boolean) });
  const frontier = { candidates: [candidate(1, 0, 0), candidate(0, 1, 0)], grow: () => true };
  const shares = new ExponentialWeights(frontier);
  for (const type of [0, 2, 2, 2, 2]) shares.credit(type, 1);
  frontier.candidates = [...frontier.candidates, candidate(0, 0, 1)];
  shares.grow(1);
  expect(shares.chanceOfSale(2)).toBeCloseTo(1 / 3, 12);
});

const grower = {
  name: 'grower',
  create({ frontier }) {
    return {
      post(round) {
        frontier.grow(round, weights);
        return frontier.candidates.at(-1);
      },
      observe() {},
      save: () => null,
      restore() {},
    };
  },
};

describe.each(['ucb', 'hedge', 'adaptive', 'full-information', grower])('%j', (learner) => {
  test('resumes with the curves that it had added', async () => {
    const scenario = { ...lacking, learner, rounds: 6000 };
    const whole = await eventsOf(run(scenario, quiet));
    const log = file('run.jsonl');
    const stop = new AbortController();
    const stopped = run(scenario, { log, engine: 'table', signal: stop.signal });
    stopped.events.subscribe(({ round }) => round === 2500 && stop.abort());
    await stopped.summary;
    expect(JSON.parse(readFileSync(log, 'utf8').trimEnd().split('\n').at(-1)).frontier.added).not.toEqual([]);
    await resume(log, { scenario, engine: 'direct' }).summary;
    expect(await eventsOf(replay(log, { scenario, verify: true }))).toEqual(whole);
  });
});

test('a plug-in grows the list to the optimum, within its terms', async () => {
  const free = await run(lacking, { ...quiet, learner: grower, rounds: 100 }).summary;
  expect(free.lastSteps).toEqual(free.optimalSteps);
  expect(free.lastSteps.length).toBeGreaterThan(1);
  expect(
    (await run(lacking, { ...quiet, learner: grower, rounds: 100, tiers: 1 }).summary).lastSteps,
  ).toHaveLength(1);
});

test('bad weights are refused', async () => {
  const learner = {
    name: 'x',
    create: ({ frontier }) => ({ post: () => frontier.grow([1, 1]), observe() {} }),
  };
  await expect(run(lacking, { ...quiet, learner }).summary).rejects.toThrow(
    'needs the round, and 4 non-negative',
  );
});

test('a learner that posts better curves than its candidates is not told that they cost it', async () => {
  const learner = {
    name: 'x',
    create(context) {
      const best = [...context.candidates, context.plan(weights)].at(-1);
      return { post: () => best, observe() {} };
    },
  };
  expect(await run(lacking, { ...direct, learner, rounds: 1e4 }).summary).not.toHaveProperty(
    'candidateRegret',
  );
});

test('searches come ever less often, and a restored frontier keeps to that', () => {
  const market = createMarket({ size: 1, types: [{ ...table('a', [1, 1]), budget: 1 }] });
  const searched = [];
  const search = { find: (_, { hint }) => searched.push(round) && { offer: hint, revenue: 0, work: 0 } };
  const start = () => new GrowingFrontier(market, flatOffers(market), { search, effort: 1, rounds: 400 });
  let frontier = start();
  let round = 1;
  for (; round <= 400; round++) {
    const state = frontier.save();
    frontier = start();
    frontier.restore(state);
    frontier.grow(round, [1]);
  }
  expect(searched).toEqual([64, 96, 144, 216, 324]);
});
