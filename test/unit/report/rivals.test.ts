import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { replay, report, run } from '../../../src/index.js';
import { RunControl } from '../../../src/lifecycle/control.js';
import { replayWith } from '../../../src/commands/replay.js';
import { recording } from '../../../src/report/recorder.js';
import { runData } from '../../../src/report/run-data.js';
import { eventsOf, file, folder, logOf, market, table } from '../../support/index.js';

const posting = (stepsIn) => ({
  name: 'scripted',
  create: ({ random }) => ({ post: (round) => stepsIn(round, random), observe() {} }),
});
const total = (values) => values.reduce((a, b) => a + b, 0);

test.each([{}, { from: 1234, to: 2900 }])('periods count every round of %o once', async (stretch) => {
  // A cycle whose length divides the slider's stride, and a cut that lasts one round.
  const ours = (round) => [
    { upTo: 2, price: 0.15 },
    { upTo: 10, price: round % 2 ? 0.5 : 0.8 },
  ];
  const theirs = (round) => [{ upTo: 3, price: round === 2001 ? 0.01 : 0.22 }];
  const rivals = [{ name: 'small', size: 3, learner: posting(theirs) }];
  const log = file('run.jsonl');
  const events = await eventsOf(run({ market, learner: posting(ours), rivals, rounds: 3001 }, { log }));
  const { from: first = 1, to: last = 3001 } = stretch;
  const { periods } = await runData(log, stretch);

  for (const [view, list] of Object.entries(periods)) {
    const start = view === 'last' ? last - 49 : first;
    expect([...list.map(({ from }) => from), last + 1]).toEqual([start, ...list.map(({ to }) => to + 1)]);
    expect(list.length).toBeLessThanOrEqual(200);
    for (const { from, to, ...figures } of list) {
      const within = events.filter(({ round }) => round >= from && round <= to);
      const of = (wanted) =>
        ['ours', 'small'].map((name) =>
          within.filter(({ kind, seller }) => kind === wanted && seller === name),
        );
      const prices = of('post').map((posts) => posts.map(({ steps }) => steps.at(-1).price));
      expect(figures).toEqual({
        low: prices.map((own) => Math.min(...own)),
        mean: prices.map((own) => expect.closeTo(total(own) / own.length, 5)),
        high: prices.map((own) => Math.max(...own)),
        sales: of('sale').map((sales) => sales.length),
        revenue: of('sale').map((sales) => expect.closeTo(total(sales.map(({ payment }) => payment)), 8)),
      });
    }
  }
  expect(periods.growing.slice(0, 10).map(({ to }) => to - first)).toEqual([...Array(10).keys()]);
});

test('a type could have bought from us when we were cheapest, and half the time in a tie', async () => {
  // Our price stays at 0.5, which only "mid" and "high" would pay. The rival is below it, level and above it in turn.
  const rivals = [
    { name: 'other', learner: posting((round) => [{ upTo: 10, price: [0.6, 0.4, 0.5][round % 3] }]) },
  ];
  const learner = { kind: 'fixed', steps: [{ upTo: 10, price: 0.5 }] };
  const { frames } = await runData(await logOf({ market, learner, rivals, rounds: 1500 }), {});
  expect(frames.at(-1).couldBuy).toEqual([0, 500 + 500 / 2, 500 + 500 / 2]);
});

test.each([{}, { rivals: [{ name: 'other', learner: 'hedge' }] }])(
  'our seller hears the types given in her own sales, with %j',
  async ({ rivals }) => {
    const behaviour = {
      name: 'posing',
      create: () =>
        map(({ choice, type }) => (choice && type === 'high' ? { ...choice, as: 'low' } : choice)),
    };
    const log = await logOf({ market, learner: 'hedge', rivals, behaviour, rounds: 1100 });
    const sales = (await eventsOf(replay(log))).filter(
      ({ kind, seller = 'ours' }) => kind === 'sale' && seller === 'ours',
    );
    const countsBy = (typeOf) =>
      market.types.map(({ name }) => sales.filter((sale) => typeOf(sale) === name).length);
    const last = (await runData(log, {})).frames.at(-1);
    expect(last.sales[2]).toBeGreaterThan(0);
    expect(last).toMatchObject({
      sales: countsBy(({ type }) => type),
      heard: countsBy(({ type, as = type }) => as),
    });
  },
);

test("a live page's share of a lone seller's revenue is the summary's", async () => {
  const log = await logOf({
    market,
    learner: 'reply',
    rivals: [{ name: 'other', learner: 'hedge' }],
    rounds: 300,
  });
  const state = recording();
  const { monopolyShare } = await replayWith(new RunControl({}, [state.observer]), log, {});
  expect(state.recorder.data().rivalry.monopolyShare).toBeCloseTo(monopolyShare, 6);
});

test('with 8 sellers who post a new long curve every round, the page is under 1 MB and names stay text', async () => {
  const types = Array.from({ length: 8 }, (_, k) => table(`type ${k}`, [1e6, (k + 1) / 8]));
  const learner = posting((_, random) =>
    Array.from({ length: 12 }, (_, k) => ({
      upTo: Math.round((1e6 * (k + 1)) / 12),
      price: (k + random()) / 30,
    })),
  );
  const rivals = Array.from({ length: 7 }, (_, k) => ({ name: `<b>${k}`, learner }));
  // The slider has nearly all its stops just before it drops every other one.
  const log = await logOf({ market: { types }, learner, rivals, rounds: 3960, effort: 0.001 });
  const { out, charts } = await report(log, { svg: folder() });
  expect(statSync(out).size).toBeLessThan(1e6);
  const named = charts.filter((chart) => readFileSync(chart, 'utf8').includes('&lt;b&gt;6'));
  expect(named.map((chart) => basename(chart, '.svg'))).toEqual([
    'prices',
    'seller-prices',
    'seller-shares',
    'seller-prices-early',
    'seller-prices-last',
  ]);
});
