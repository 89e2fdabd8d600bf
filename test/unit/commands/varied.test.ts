import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drawPlan, plan, replay, run } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { eventsOf, file, logOf, market, quiet, table } from '../../support/index.js';

const budgets = { low: 500, mid: 700, high: 1000 };
const VARIED = {
  market: { ...market, currency: 'USD', budgets },
  buyers: { kind: 'stochastic', weights: [3, 2, 1] },
  behaviour: { kind: 'varied', spread: { low: 0.1, high: 0.8 } },
  effort: 0.02,
  seed: 1,
};

test("a plan's chances and revenue are those of a long run of its list", async () => {
  const planned = await plan(VARIED, { tiers: 2, roundPrices: 5 });
  const rounds = 60_000;
  const learner = { kind: 'fixed', priceList: planned.priceList };
  const played = await run(VARIED, { ...quiet, learner, rounds }).summary;
  expect(planned).toMatchObject({ proven: false, listProven: false, spreads: [0.1, 0.3, 0.8] });
  expect(planned.priceList.map(({ price }) => price % 5)).toEqual([0, 0]);
  expect(played.revenue / rounds / planned.listRevenue).toBeCloseTo(1, 1.7);
  played.types.forEach(({ arrivals, sales }, type) =>
    expect(sales / arrivals).toBeCloseTo(
      planned.types[type].chances.reduce((a, b) => a + b),
      1.7,
    ),
  );
  expect(played.proven).toBe(false);
  expect(played.benchmark / rounds).toBeCloseTo(planned.optimum, 12);
  expect(played.expectedRegret / rounds).toBeCloseTo(planned.optimum - planned.listRevenue, 12);
});

test('with a currency the best price may lie above every budget, and without one a note says so', async () => {
  const wide = {
    market: { types: [table('only', [1, 1])] },
    behaviour: { kind: 'varied', spread: 1.5 },
    effort: 0.02,
  };
  const notes = [];
  expect((await plan(wide, { onNote: (note) => notes.push(note) })).priceList[0].price).toBe(1);
  expect(notes).toEqual([expect.stringContaining('Add --currency USD')]);
  const inMoney = await plan(wide, { currency: 'USD', budgets: { only: 100 } });
  expect(inMoney.priceList[0].price).toBeGreaterThan(400);
  expect(inMoney).toMatchObject({ proven: false, optimum: expect.closeTo(inMoney.upperBound, 7) });
});

test('the scale tells a seller with beliefs nothing of the true budgets', async () => {
  const told = [];
  const learner = {
    name: 'nosy',
    create({ market: believed }) {
      told.push(believed.types.map(({ budget }) => budget));
      return { post: () => [{ upTo: 10, price: 0 }], observe() {} };
    },
  };
  for (const high of [300, 1000, 3000])
    await run(
      { ...VARIED, beliefs: { ...market, budgets }, learner },
      { ...quiet, rounds: 1, budgets: { high } },
    ).summary;
  expect(told.slice(1)).toEqual([told[0], told[0]]);
});

test('an oracle has no expected regret, and scripted buyers have a benchmark for their own shares', async () => {
  expect((await run(VARIED, { ...quiet, learner: 'oracle', rounds: 10 }).summary).expectedRegret).toBe(0);
  const buyers = { kind: 'cycle', pattern: ['high', 'high', 'low'] };
  const played = await run({ ...VARIED, buyers }, { ...quiet, learner: 'flat', rounds: 30 }).summary;
  expect(played.benchmark / 30).toBeCloseTo((await plan(VARIED, { weights: [1, 0, 2] })).optimum, 12);
});

test('bayes is the default, and her log replays and verifies', async () => {
  const beliefs = { ...market, budgets: { low: 1500, mid: 250, high: 3000 } };
  const log = await logOf({ ...VARIED, beliefs, rounds: 12 });
  const summary = await replay(log).summary;
  expect(summary).toMatchObject({ learner: 'bayes', spreads: [0.1, 0.3, 0.8] });
  expect(JSON.parse(readFileSync(log, 'utf8').split('\n')[0]).version).toBe(4);
  expect((await eventsOf(replay(log, { verify: true }))).at(-1).rounds).toBe(12);
});

test('a spread for a type that does not exist is refused', () =>
  expect(plan(VARIED, { set: { 'behaviour.spread.hihg': 1 } })).rejects.toThrow(
    /behaviour.spread.hihg: no type has this name. Did you mean "high"/,
  ));

test('plan --list says who buys what, and how far that is from the best', async () => {
  const { given, optimum, scale } = await plan(
    { ...VARIED, behaviour: 'rational' },
    { list: '2=100 10=400' },
  );
  // Utilities of the two steps: low 0 and -275, mid 86.67 and -15, high 400 and 550.
  expect(given.types.map(({ amount }) => amount)).toEqual([2, 2, 10]);
  expect(given.revenue * scale).toBeCloseTo((3 * 100 + 2 * 100 + 400) / 6, 9);
  expect(given.share).toBeCloseTo(given.revenue / optimum, 12);
});

test.each(['rational', 'varied'])(
  'a list for %s buyers scores what it earned, pasted back in or from its file',
  async (behaviour) => {
    const types = [
      table('low', [1, 0.15], [2, 0.2], [4, 0.23]),
      table('high', [2, 0.5], [3, 0.6], [5, 0.75]),
    ];
    const scenario = { ...VARIED, behaviour, market: { types, size: 2000, extend: true }, buyers: undefined };
    const source = file('market.json', JSON.stringify(scenario));
    const { stdout } = await cli(['plan', source]);
    const out = file('list.csv');
    const { listRevenue, lowRevenue } = await drawPlan(source, { out });
    for (const list of [/Up to[^]*?\n\n/.exec(stdout)[0], out])
      expect((await plan(source, { list })).given.revenue).toBeCloseTo(listRevenue, 14);
    expect(stdout).toMatch(
      /\(fitted\) 2,000[^]*if the fitted values are low +0\.\d+[^]*Values past 4 points were fitted/,
    );
    expect(lowRevenue).toBeLessThan(listRevenue);
  },
);
