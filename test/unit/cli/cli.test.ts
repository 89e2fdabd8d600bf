import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import * as api from '../../../src/index.js';
import { LEARNER_GROUPS } from '../../../src/protocol/descriptors.js';
import { cli } from '../../support/cli.js';
import { folder, market } from '../../support/index.js';

const named = (name) =>
  JSON.stringify({
    name,
    market: { types: market.types.with(0, { ...market.types[0], name }) },
    rounds: 40,
    seed: 1,
  });

test('the public exports are these and no others', () => {
  expect(Object.keys(api).sort().join(' ')).toBe(
    'InputError RunError advise branch check defineArrivals defineBehaviour defineLearner defineScenario drawPlan environment init list plan replay report resume run stress sweep watch worker',
  );
});

test('run logs into logs/ under a new name each time, and replay prints the same', async () => {
  const cwd = folder();
  const args = ['run', 'flip', '--rounds', '1_000', '--seed', '7', '--weights', 'bank=1,student=2'];
  const live = await cli([...args, '--events'], cwd);
  const json = await cli([...args, '--json'], cwd);
  expect(readdirSync(join(cwd, 'logs')).sort()).toEqual([
    'flip-tracking-seed7-2.jsonl',
    'flip-tracking-seed7.jsonl',
  ]);
  expect(
    live.stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toHaveLength(3002);
  expect((await cli(['replay', json.json().log, '--events'], cwd)).stdout).toBe(live.stdout);
  expect((await cli(['replay', json.json().log, '--json'], cwd)).stdout).toBe(json.stdout);
  expect(json.stderr).toBe('');
});

test('plan and check print JSON, and leave no file', async () => {
  const cwd = folder();
  expect((await cli(['plan', 'ftpl-trap', '--weights', '0,1,1', '--json'], cwd)).json()).toMatchObject({
    revenue: 0.4,
    steps: [{ upTo: 1, price: 0.4 }],
    types: [{ name: 'high', weight: 0, amount: 1, payment: 0.4 }, { weight: 0.5 }, { weight: 0.5 }],
  });
  expect((await cli(['check', 'digits', '--json'], cwd)).json()).toMatchObject({ size: 8000 });
  expect(readdirSync(cwd)).toEqual([]);
});

test("users' text stays text in a terminal, a file name and a spreadsheet", async () => {
  const cwd = folder({ 's.json': named('=../\u001b[31m"x') });
  const { stdout } = await cli(['run', 's.json'], cwd);
  expect(stdout).toContain('=../\\u001b[31m"x');
  expect(stdout).not.toContain('\u001b');
  const [log] = readdirSync(join(cwd, 'logs'));
  const rows = parse((await cli(['replay', join('logs', log), '--csv'], cwd)).stdout, { columns: true });
  expect(Object.keys(rows[0]).slice(0, 4)).toEqual(['round', 'type', 'amount', 'payment']);
  expect(rows).toHaveLength(40);
  expect(rows.map(({ type }) => type)).toContain('\'=../\\u001b[31m"x');
});

test.each([
  [['run', 'absent.yaml'], 'absent.yaml'],
  [['run', 'flip', '--rounds', 'many'], '--rounds'],
  [['run', 'flip', '--weights', '1,NaN'], '--weights'],
  [['run', 'flip', '--lerner', 'ucb'], '--learner'],
  [['run', 'flip', '--log', 'file/run.jsonl'], 'cannot write the log'],
  [['run', 'flip', '--learner', 'absent.ts'], 'absent.ts'],
  [['replay', 'file'], 'not the header'],
  [['report', '.'], "not a sweep's folder"],
  [['worker', '--queue', 'nonsense'], '--queue'],
])('bad input exits 2 with one message: %j', async (args, message) => {
  const cwd = folder({ file: 'text\n' });
  const { status, stdout, stderr } = await cli(args, cwd);
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, '', ['file']]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('list shows each learner under the heading of its group', async () => {
  const { learners } = (await cli(['list', '--json'])).json();
  const namesIn = (name) => learners.filter(({ group }) => group === name).map((learner) => learner.name);
  expect(Object.keys(LEARNER_GROUPS).map((name) => [name, namesIn(name).join(' ')])).toEqual([
    ['any buyers', 'adaptive ftpl guarded hedge tracking'],
    ['steady buyers', 'greedy thompson ucb'],
    ['unknown values', 'bayes explore'],
    ['rivals', 'match q-learning reply'],
    ['baselines', 'exp3 fixed flat ucb1'],
    ['reference', 'full-information oracle'],
  ]);
  const [, advice, ...lines] = (await cli(['list'])).stdout.split('\n\n')[0].split('\n');
  expect(advice).toMatch(/^ Pick guarded\./);
  // A learner's line is its name, a wide space and its description.
  expect(lines.map((line) => line.trim().split('  ')[0])).toEqual(
    Object.entries(LEARNER_GROUPS).flatMap(([name, title]) => [title, ...namesIn(name)]),
  );
});

test('help is a result when it is asked for, and an error when no command is given', async () => {
  const usage = expect.stringMatching(/^Usage: datamarket [^]*Try: datamarket run/);
  expect(await cli(['--help'])).toMatchObject({ status: 0, stdout: usage, stderr: '' });
  expect(await cli([])).toMatchObject({ status: 2, stdout: '', stderr: usage });
});

test('ftpl on three types comes with one line of caution', async () => {
  expect((await cli(['run', 'ftpl-trap', '--rounds', '10'])).stderr).toMatch(/^Caution: [^\n]*\n$/);
  expect((await cli(['run', 'flip', '--learner', 'ftpl', '--rounds', '10'])).stderr).toBe('');
});

test('init writes starters that run, and never over a file', async () => {
  const cwd = folder();
  expect((await cli(['init', 'new'], cwd)).status).toBe(0);
  for (const name of ['scenario.ts', 'scenario.yaml']) {
    expect((await cli(['run', join('new', name), '--json'], cwd)).json()).toMatchObject({
      complete: true,
      rounds: 20_000,
    });
  }
  const taken = folder({ 'scenario.yaml': 'mine' });
  expect((await cli(['init'], taken)).status).toBe(2);
  expect([readdirSync(taken), readFileSync(join(taken, 'scenario.yaml'), 'utf8')]).toEqual([
    ['scenario.yaml'],
    'mine',
  ]);
});
