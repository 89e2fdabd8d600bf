import { execSync } from 'node:child_process';
import { readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { replay, run, sweep } from '../../../src/index.js';
import { estimate } from '../../../src/support/statistics.js';
import { cli } from '../../support/cli.js';
import { file, folder, market, quiet, table, tables } from '../../support/index.js';
import { CLI } from '../../support/processes.js';

const design = {
  learners: ['ucb', 'hedge'],
  rounds: [100, 1000],
  set: { 'market.types.2.budget': [0.7, 1] },
  seeds: 3,
};
const plugIn = (name, post) =>
  `export default { name: ${JSON.stringify(name)}, create: ({ random }) => ({ post: ${post}, observe() {} }) };`;

test('one worker and two agree, and every row is what run gives for its seed', async () => {
  const one = await sweep({ market }, { ...design, workers: 1, out: folder() });
  const two = await sweep({ market }, { ...design, workers: 2, out: folder() });
  expect(tables(two.out)).toEqual(tables(one.out));
  expect(one.runs).toHaveLength(24);
  for (const row of one.runs) {
    const { learner, rounds, seed, setting: set } = row;
    expect(row).toMatchObject(await run({ market }, { ...quiet, learner, rounds, seed, set }).summary);
  }
  // Learners share seeds; nothing else does.
  expect(new Set(one.runs.map(({ seed }) => seed)).size).toBe(12);

  const [ucb, hedge] = [0, 3].map((at) => one.runs.slice(at, at + 3).map(({ regret }) => regret));
  const [loser, winner, group] =
    estimate(ucb).mean > estimate(hedge).mean ? [ucb, hedge, one.groups[0]] : [hedge, ucb, one.groups[1]];
  expect(group.behindBest).toEqual(estimate(loser.map((regret, k) => regret - winner[k])));
  const curve = parse(tables(one.out)[1], { columns: true }).filter((point) => point.run === 'c1-r1');
  expect([curve.at(-1).round, Number(curve.at(-1).regret)]).toEqual(['100', one.runs[0].regret]);
});

test('the same command skips finished runs, and another sweep is refused', async () => {
  const out = folder();
  await sweep({ market }, { ...design, out });
  const before = tables(out);
  const written = statSync(join(out, 'runs/c1-r1.json')).mtimeMs;
  renameSync(join(out, 'runs/c2-r2.json'), join(out, 'runs/c2-r2.json.77.tmp'));
  expect(await sweep({ market }, { ...design, out })).toMatchObject({ skipped: 23, complete: true });
  expect(statSync(join(out, 'runs/c1-r1.json')).mtimeMs).toBe(written);
  expect(readdirSync(join(out, 'runs'))).toHaveLength(24);
  await expect(sweep({ market }, { ...design, seed: 4, out })).rejects.toThrow('holds a different sweep');
  expect(tables(out)).toEqual(before);
  const occupied = folder({ 'thesis.txt': 'mine' });
  await expect(sweep({ market }, { ...design, out: occupied })).rejects.toThrow("not a sweep's folder");
  expect(readdirSync(occupied)).toEqual(['thesis.txt']);
});

test('another base seed gives another series of seeds', async () => {
  const seedsFrom = async (seed) =>
    (await sweep({ market }, { rounds: [5], seeds: 3, seed, out: folder() })).runs.map((row) => row.seed);
  expect(new Set([...(await seedsFrom(1)), ...(await seedsFrom(2))]).size).toBe(6);
});

test('learners that meet reactive arrivals are ranked by revenue, since their benchmarks differ', async () => {
  // The cheap seller drives the high type away, and then earns all that the rest can pay: it has no regret.
  const cwd = folder({
    's.mjs': `
      import { map } from 'rxjs';
      export default {
        market: { types: ${JSON.stringify([table('low', [1, 0.2]), table('high', [1, 1])])} },
        buyers: { name: 'proud', reactive: true, create: () => map(({ last }) => (last?.steps[0].price < 0.5 ? 'low' : 'high')) },
      };`,
    'cheap.mjs': plugIn('cheap', '() => [{ upTo: 1, price: 0.2 }]'),
    'dear.mjs': plugIn('dear', '() => [{ upTo: 1, price: 0.75 }]'),
  });
  const args = ['sweep', 's.mjs', '--learner', 'cheap.mjs,dear.mjs', '--rounds', '100', '--seeds', '2'];
  const [cheap, dear] = (await cli([...args, '--json'], cwd)).json().groups;
  expect(cheap.meanRegret).toBeLessThan(dear.meanRegret);
  expect([cheap.best, dear.revenue.mean, cheap.behindBest.mean]).toEqual(['dear', 75, 55]);
  expect((await cli(args, cwd)).stdout).toMatch(/Revenue.*\n +dear.*best\n[^]*revenue ranks them/);
});

test('five seeds show that tracking beats hedge on flip', async () => {
  const options = { learners: ['hedge', 'tracking'], rounds: [2000], seeds: 5, workers: 1, out: folder() };
  expect((await sweep('flip', options)).groups.map(({ isTiedWithBest }) => isTiedWithBest)).toEqual([
    false,
    true,
  ]);
});

test('range() gives numbers, so a text parameter refuses it unless it is in quotes', async () => {
  const cwd = folder({
    'm.mjs': plugIn('m', '() => [{ upTo: 1, price: 0.5 }]').replace(
      'create',
      "params: { mode: 'a' }, create",
    ),
  });
  const swept = (value) =>
    cli(
      [
        'sweep',
        'trap',
        '--learner',
        'm.mjs',
        '--rounds',
        '1',
        '--seeds',
        '1',
        '--json',
        '--set',
        `learner.mode=${value}`,
      ],
      cwd,
    );
  expect(await swept('range(1,3)')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Put it in quotes'),
  });
  expect((await swept('"range(1,3)"')).json().groups).toMatchObject([
    { setting: { 'learner.mode': 'range(1,3)' } },
  ]);
});

test('a thousand runs have a thousand seeds', async () => {
  const { runs } = await sweep({ market }, { rounds: [5], seeds: 1000, out: folder() });
  expect(new Set(runs.map(({ seed }) => seed)).size).toBe(1000);
});

test('modules are fresh for every run, logs replay, and a name stays text', async () => {
  const learner = file(
    'mine.mjs',
    `let posts = 0; ${plugIn('=1+1', '() => [{ upTo: 10000, price: ++posts / 1000 }]')}`,
  );
  const { runs, out } = await sweep('doubling', {
    learners: [learner],
    rounds: [100],
    seeds: 3,
    workers: 1,
    logs: true,
    out: folder(),
  });
  for (const row of runs) {
    expect(row.lastSteps).toEqual([{ upTo: 10_000, price: 0.1 }]);
    expect(row).toMatchObject(await replay(row.log).summary);
  }
  expect(parse(tables(out)[0], { columns: true })[0].learner).toBe("'=1+1");
});

test('a failed run does not stop the rest, and comes with the command that repeats it', async () => {
  const cwd = folder({
    'flaky one.ts': plugIn('flaky', '() => [{ upTo: 1, price: random() < 0.02 ? NaN : 0.4 }]'),
    'exits.ts': plugIn('exits', '() => process.exit(3)'),
  });
  const swept = await cli(
    [
      'sweep',
      'ftpl-trap',
      '--learner',
      'flaky one.ts,exits.ts,ucb',
      '--rounds',
      '30',
      '--seeds',
      '6',
      '--set',
      'buyers.weights=[1,2,3]',
      '--json',
    ],
    cwd,
  );
  const { runs, failures } = swept.json();
  expect(swept.status).toBe(1);
  expect(runs.filter(({ learner }) => learner === 'ucb')).toHaveLength(6);
  expect(runs.length + failures.length).toBe(18);
  const [{ command, error }] = failures;
  expect(swept.stderr).toContain(command);
  expect(() =>
    execSync(command.replace('datamarket', `"${process.execPath}" "${CLI}"`), { cwd, stdio: 'pipe' }),
  ).toThrow(error);
});
