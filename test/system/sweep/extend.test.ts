import { appendFileSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { report, run, sweep } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { file, folder, market, quiet, table, tables } from '../../support/index.js';

const small = {
  learners: ['hedge'],
  rounds: [200],
  set: { 'market.types.2.budget': [1] },
  seeds: 2,
  logs: true,
  workers: 1,
};
const large = {
  ...small,
  learners: ['ucb', 'hedge'],
  rounds: [100, 200],
  set: { 'market.types.2.budget': [0.7, 1] },
  seeds: 3,
};

/** Every file in a folder, by its path. */
const contents = (out) =>
  Object.fromEntries(
    readdirSync(out, { recursive: true })
      .filter((name) => name.includes('.'))
      .map((name) => [name, readFileSync(join(out, name), 'utf8')]),
  );

test('an extended folder equals a fresh one, and only what is new is run', async () => {
  const { out, groups } = await sweep({ market }, { ...small, out: folder() });
  expect(await sweep({ market }, { ...large, out })).toMatchObject({ skipped: 2, complete: true });
  const fresh = contents((await sweep({ market }, { ...large, out: folder() })).out);
  expect(contents(out)).toEqual(fresh);

  // The first command still gives what it gave, and takes nothing away.
  expect(await sweep({ market }, { ...small, out })).toMatchObject({ skipped: 2, groups });
  expect(contents(out)).toEqual(fresh);
  await expect(sweep({ market }, { ...large, learners: ['ucb', 'exp3'], out })).rejects.toThrow(
    'lacks hedge on scenario',
  );
  await expect(sweep({ market }, { ...large, set: {}, out })).rejects.toThrow('this command sets no key');
  await expect(sweep({ market }, { ...large, rounds: [5, 100, 200], seeds: 2, out })).rejects.toThrow(
    'It has 3 seeds',
  );
  expect(contents(out)).toEqual(fresh);
});

test.each([0, 1, 2])(
  'an extension that was killed after moving %i of its 2 runs loses none',
  async (moved) => {
    const options = { rounds: [50], seeds: 1, workers: 1 };
    const both = { ...options, learners: ['exp3', 'ucb', 'hedge'] };
    const { out } = await sweep({ market }, { ...options, learners: ['ucb', 'hedge'], out: folder() });
    const fresh = (await sweep({ market }, { ...both, out: folder() })).out;
    const manifest = JSON.parse(readFileSync(join(fresh, 'manifest.json'), 'utf8'));
    writeFileSync(join(out, 'manifest.json'), JSON.stringify({ ...manifest, formerNumbers: [0, 1, 2] }));
    if (moved > 0) {
      renameSync(join(out, 'runs'), join(out, 'runs.moving'));
      mkdirSync(join(out, 'runs'));
    }
    for (let cell = 1; cell <= moved; cell++)
      renameSync(join(out, `runs.moving/c${cell}-r1.json`), join(out, `runs/c${cell + 1}-r1.json`));
    await expect(report(out)).rejects.toThrow('was being extended');
    expect((await sweep({ market }, { ...both, out })).skipped).toBe(2);
    expect(contents(out)).toEqual(contents(fresh));
  },
);

test('changed code and changed markets never reuse a result', async () => {
  const learner = file(
    'mine.mjs',
    "export default { name: 'mine', create: () => ({ post: () => [{ upTo: 10, price: 0.2 }], observe() {} }) };",
  );
  const options = { learners: [learner], rounds: [10], seeds: 1, out: folder() };
  await sweep({ market }, options);
  const more = { ...options, learners: [learner, 'ucb'], seeds: 2 };
  await expect(sweep({ market: { ...market, budgets: { low: 0.5 } } }, more)).rejects.toThrow('has changed');
  appendFileSync(learner, '\n');
  await expect(sweep({ market }, more)).rejects.toThrow('has changed');
});

test('variants meet the same buyers and stand in one ranking, however they are named', async () => {
  const options = { rounds: [2000], seeds: 2, workers: 1 };
  const labels = ['tracking(window=50)', 'tracking(window=5000)'];
  const named = await sweep('flip', { ...options, learners: labels, out: folder() });
  const set = await sweep('flip', { ...options, set: { 'learner.window': [50, 5000] }, out: folder() });
  const played = ({ runs }) => runs.map(({ seed, revenue }) => [seed, revenue]);
  expect(played(set)).toEqual(played(named));
  expect(new Set(set.runs.map(({ seed }) => seed)).size).toBe(2);
  expect(named.groups.map(({ learner, best }) => [learner, best])).toEqual(
    labels.map((label) => [label, labels[0]]),
  );
  expect(set.groups.map(({ learner, label, best }) => [learner, label, best])).toEqual(
    labels.map((label) => ['tracking', label, labels[0]]),
  );
  const { seed, revenue } = set.runs[2];
  const learner = { kind: 'tracking', window: 5000 };
  expect((await run('flip', { ...quiet, rounds: 2000, seed, learner }).summary).revenue).toBe(revenue);
});

test('one large market does not decide the overall ranking', async () => {
  const scenario = (value, extra) =>
    JSON.stringify({ market: { types: [table('only', [1, value])] }, rounds: 10, ...extra });
  const cwd = folder({
    'large.json': scenario(1, { rounds: 1000 }),
    'a.json': scenario(0.2),
    'b.json': scenario(0.3),
    'price.mjs': `export default { name: 'one', params: { price: 0.5 },
      create: ({ params }) => ({ post: () => [{ upTo: 1, price: params.price }], observe() {} }) };`,
  });
  const labels = ['price.mjs(price=1)', 'price.mjs(price=0.2)'];
  const args = [
    'sweep',
    'large.json',
    'a.json',
    'b.json',
    '--learner',
    labels.join(),
    '--seeds',
    '1',
    '--out',
    'out',
  ];
  const { groups, overall } = (await cli([...args, '--json'], cwd)).json();
  expect(groups.map(({ source, best }) => [source, labels.indexOf(best)]).join(' ')).toBe(
    'large.json,0 large.json,0 a.json,1 a.json,1 b.json,1 b.json,1',
  );
  const close = (value) => expect.closeTo(value, 9);
  // One seed tells no learner from another.
  const tied = { meanRankWithTies: 1.5, winsWithTies: 3 };
  expect(overall).toEqual([
    {
      learner: labels[1],
      meanRank: 4 / 3,
      wins: 2,
      ...tied,
      contests: 3,
      meanShare: close(2.2 / 3),
      leastShare: close(0.2),
    },
    {
      learner: labels[0],
      meanRank: 5 / 3,
      wins: 1,
      ...tied,
      contests: 3,
      meanShare: close(1 / 3),
      leastShare: 0,
    },
  ]);
  expect(tables(join(cwd, 'out'))[0]).toMatch(/^run,source,learner.*\nc1-r1,large.json,/);
  expect((await cli([...args, '--seeds', '2'], cwd)).stdout).toMatch(
    /Overall.*\n.*\n +price.mjs\(price=0.2\) +1.33 +2 of 3/,
  );
});

test('suite stands for ten scenarios, and a sweep of one extends to it', async () => {
  const options = { learners: ['adaptive'], rounds: [20], seeds: 1, workers: 1, out: folder() };
  await sweep('flip', options);
  expect(await sweep('suite', options)).toMatchObject({ skipped: 1, overall: [{ contests: 10 }] });
  await expect(run('suite').summary).rejects.toThrow('only sweep takes it');
});
