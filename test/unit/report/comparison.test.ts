import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { branch, report } from '../../../src/index.js';
import { comparisonData } from '../../../src/report/comparison-data.js';
import { noticesOf, verdictOf } from '../../../src/report/comparison-words.js';
import { LIMITS } from '../../../src/support/limits.js';
import { file, folder, logOf, market } from '../../support/index.js';

const asking = (name, priceIn) => ({
  name,
  create: () => ({ post: (round) => [{ upTo: 10, price: priceIn(round) }], observe() {} }),
});
// Every type buys at these prices.
const cheap = asking('cheap', () => 0.1);
const dear = asking('dear', (round) => (round % 2 ? 0.15 : 0.25));
const logged = (changes = {}) => logOf({ market, learner: cheap, rounds: 40, seed: 1, ...changes });
const compared = async (changes, options = {}) =>
  comparisonData(await Promise.all(changes.map(logged)), options);
const inRound7 = (type) => ({
  buyers: {
    kind: 'sequence',
    file: file('buyers.csv', 'low\n'.repeat(6) + `${type}\n`.repeat(34)),
  },
});

test('series are exact, and the verdict counts the rounds that every run has', async () => {
  const data = await compared([{ learner: dear, rounds: 404 }, { rounds: 901 }]);
  const [short, long] = data.runs;
  expect([short.difference, long.difference]).toEqual([{ what: 'length', round: 405 }, undefined]);
  expect(verdictOf(data)).toBe(
    'In rounds 1 to 404, which every run has, dear earned most, 40.40 (100%) more than cheap, and the comparison is fair.',
  );
  short.accounts.forEach(({ round, revenue, regret }, k) => {
    expect(round).toBe(long.accounts[k].round);
    expect(revenue).toBeCloseTo(0.2 * round, 9);
    expect(regret).toBeCloseTo((short.totals.benchmark * round) / 404 - revenue, 9);
  });
  expect(long.accounts.at(-1).round).toBe(901);
  expect(short.periods.even[1]).toMatchObject({
    from: 5,
    to: 8,
    low: [0.15],
    mean: [0.2],
    high: [0.25],
    sales: [4],
  });
});

test.each([
  ['other seeds of one script', inRound7('mid'), { seed: 2 }, undefined],
  ['another type', inRound7('low'), inRound7('mid'), { what: 'types', round: 7 }],
  [
    'another person',
    { buyers: { kind: 'population', size: 1000, weights: [1, 0, 0] } },
    { seed: 2 },
    { what: 'persons', round: 1 },
  ],
  ['other luck', { ...inRound7('mid'), behaviour: 'noisy' }, { seed: 2 }, { what: 'luck', round: 1 }],
  ['the same luck', { behaviour: 'noisy' }, { learner: dear }, undefined],
  ['another behaviour', {}, { behaviour: 'patient' }, { what: 'behaviour', round: 1 }],
  ['another market', {}, { market: { types: market.types.toReversed() } }, { what: 'market', round: 1 }],
])('the buyers are compared: %s', async (_, shared, change, difference) => {
  const data = await compared([shared, { ...shared, ...change }]);
  expect(data.runs[1].difference).toEqual(difference);
  expect(verdictOf(data).includes('not fair')).toBe(difference !== undefined);
});

test("a branch has its parent's luck until its seed changes, and a stretch is judged alone", async () => {
  const parent = await logged({ ...inRound7('mid'), learner: 'ucb', behaviour: 'noisy' });
  const log = file('branch.jsonl');
  await branch(parent, { at: 20, seed: 2, log }).summary;
  const { runs } = await comparisonData([parent, log], {});
  expect(runs.map(({ name }) => name)).toEqual(['ucb (seed 1)', 'ucb (seed 2)']);
  expect(runs[1].difference).toEqual({ what: 'luck', round: 21 });
  expect(await report([parent, log], { from: 5, to: 20 })).toEqual({
    out: join(dirname(parent), 'run-vs-branch-5-20.html'),
    charts: [],
    sameBuyers: true,
  });
});

test("other rivals make the comparison unfair, and only our seller's sales count", async () => {
  const data = await compared([
    { learner: dear },
    { learner: dear, rivals: [{ name: 'r', learner: cheap }] },
  ]);
  expect(verdictOf(data)).toMatch(/8\.00 more than .*since the rivals differ\.$/);
  expect(data.runs[1].periods.even[0].sales).toEqual([0]);
});

test('runs are ranked in money only if they have one currency', async () => {
  const inMoney = (currency, budget) => ({
    market: { currency, types: market.types.map((type) => ({ ...type, budget })) },
  });
  const scaled = await compared([inMoney('EUR', 100), { ...inMoney('EUR', 300), seed: 2 }]);
  expect(verdictOf(scaled)).toMatch(/^cheap \(seed 2\) earned most, 800\.00 EUR .*markets differ/);
  const mixed = await compared([inMoney('EUR', 100), inMoney('USD', 100)]);
  expect(verdictOf(mixed)).toContain('not in one currency');
  expect(noticesOf(mixed)[0]).toContain('not in money');
  expect(mixed.runs.map(({ scale }) => scale)).toEqual([undefined, undefined]);
});

test('what cannot be compared is refused, and nothing is overwritten', async () => {
  const log = await logged();
  const text = readFileSync(log, 'utf8');
  const copy = file('copy.jsonl', text);
  const refusals = [
    [[], 'empty list'],
    [[log, folder()], 'is a folder'],
    [[log, `${dirname(log)}/./run.jsonl`], 'given twice'],
    [Array(LIMITS.comparedLogs + 1).fill(log), `at most ${LIMITS.comparedLogs} logs`],
    [[log, file('empty.jsonl', `${text.split('\n')[0]}\n`)], 'empty.jsonl holds no rounds'],
    [[log, await logged({ rounds: 9 })], 'stops after round 9', { from: 10 }],
  ];
  for (const [logs, message, options] of refusals)
    await expect(report(logs, options)).rejects.toThrow(message);
  const { out } = await report([log, copy]);
  writeFileSync(out, 'mine');
  await expect(report([log, copy])).rejects.toThrow('exists already');
  expect(readFileSync(out, 'utf8')).toBe('mine');
});
