import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { expect, test } from 'vitest';
import { drawPlan, replay, report, watch } from '../../../src/index.js';
import { eventsOf, file, folder, logOf, market, quiet, reportData, table } from '../../support/index.js';

const HOSTILE = '</script><b>x';
const hostile = {
  name: HOSTILE,
  market: { types: market.types.with(0, { ...market.types[0], name: HOSTILE }) },
  rounds: 10,
  seed: 1,
};

test('the page stays under 3 MB with the most types and a new curve every round', async () => {
  const types = Array.from({ length: 64 }, (_, k) => table(`type ${k}`, [1e6, (k + 1) / 64]));
  const post = (random) =>
    Array.from({ length: 30 }, (_, k) => ({
      upTo: Math.round((1e6 * (k + 1)) / 30),
      price: (k + random()) / 99,
    }));
  const learner = { name: 'restless', create: ({ random }) => ({ post: () => post(random), observe() {} }) };
  const { out } = await report(await logOf({ market: { types }, learner, rounds: 2990, effort: 0.001 }));
  expect(statSync(out).size).toBeLessThan(3e6);
});

test("the page's regret, round by round, is the benchmark so far minus the revenue so far", async () => {
  const log = await logOf({ market, learner: 'exp3', rounds: 200, seed: 1 });
  const again = replay(log);
  const paid = (await eventsOf(again))
    .filter(({ kind }) => kind.endsWith('sale'))
    .map(({ payment = 0 }) => payment);
  const perRound = (await again.summary).benchmark / 200;
  const { frames } = await reportData(log);
  let regret = 0;
  expect(frames).toHaveLength(200);
  frames.forEach((frame, t) => expect(frame.regret).toBeCloseTo((regret += perRound - paid[t]), 3));
});

test('charts are saved as SVG in which names stay text, and nothing is overwritten', async () => {
  const log = await logOf(hostile);
  const { charts, out } = await report(log, { svg: folder() });
  const drawn = file('plan.svg');
  await drawPlan(hostile, { out: drawn });
  expect(charts).toHaveLength(7);
  for (const chart of [charts[0], drawn])
    expect(readFileSync(chart, 'utf8')).toMatch(/^<svg.*&lt;\/script&gt;&lt;b&gt;x/s);
  writeFileSync(out, 'mine');
  await expect(report(log)).rejects.toThrow('exists already');
  expect(readFileSync(out, 'utf8')).toBe('mine');
});

test('the live view answers only to its own name', async () => {
  const watching = await watch({ market, rounds: 10 }, quiet);
  const status = (host) =>
    new Promise((resolve) =>
      get(watching.url, { headers: { host } }, (reply) => resolve(reply.resume().statusCode)),
    );
  await watching.run.summary;
  expect(watching.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect([await status('localhost'), await status('elsewhere.test')]).toEqual([200, 403]);
  await watching.close();
});
