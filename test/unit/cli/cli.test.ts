import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import * as api from '../../../src/index.js';
import { cli, folder, market, start, until } from '../../support/index.js';

const named = (name) =>
  JSON.stringify({
    name,
    market: { types: market.types.with(0, { ...market.types[0], name }) },
    rounds: 40,
    seed: 1,
  });

test('the public exports are these and no others', () => {
  expect(Object.keys(api).sort().join(' ')).toBe(
    'InputError RunError branch check defineArrivals defineBehaviour defineLearner defineScenario drawPlan environment init list plan replay report resume run stress sweep watch worker',
  );
});

test('run logs into logs/ under a new name each time, and replay prints the same', () => {
  const cwd = folder();
  const args = ['run', 'flip', '--rounds', '1_000', '--seed', '7', '--weights', 'bank=1,student=2'];
  const live = cli([...args, '--events'], cwd);
  const json = cli([...args, '--json'], cwd);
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
  expect(cli(['replay', json.json().log, '--events'], cwd).stdout).toBe(live.stdout);
  expect(cli(['replay', json.json().log, '--json'], cwd).stdout).toBe(json.stdout);
  expect(json.stderr).toBe('');
});

test('plan and check print JSON, and leave no file', () => {
  const cwd = folder();
  expect(cli(['plan', 'ftpl-trap', '--weights', '0,1,1', '--json'], cwd).json()).toMatchObject({
    revenue: 0.4,
    steps: [{ upTo: 1, price: 0.4 }],
    types: [{ name: 'high', weight: 0, amount: 1, payment: 0.4 }, { weight: 0.5 }, { weight: 0.5 }],
  });
  expect(cli(['check', 'digits', '--json'], cwd).json()).toMatchObject({ size: 8000 });
  expect(readdirSync(cwd)).toEqual([]);
});

test("users' text stays text in a terminal, a file name and a spreadsheet", () => {
  const cwd = folder({ 's.json': named('=../\u001b[31m"x') });
  const { stdout } = cli(['run', 's.json'], cwd);
  expect(stdout).toContain('=../\\u001b[31m"x');
  expect(stdout).not.toContain('\u001b');
  const [log] = readdirSync(join(cwd, 'logs'));
  const rows = parse(cli(['replay', join('logs', log), '--csv'], cwd).stdout, { columns: true });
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
])('bad input exits 2 with one message: %j', (args, message) => {
  const cwd = folder({ file: 'text\n' });
  const { status, stdout, stderr } = cli(args, cwd);
  expect([status, stdout, readdirSync(cwd)]).toEqual([2, '', ['file']]);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test('ftpl on three types comes with one line of caution', () => {
  expect(cli(['run', 'ftpl-trap', '--rounds', '10']).stderr).toMatch(/^Caution: [^\n]*\n$/);
  expect(cli(['run', 'flip', '--learner', 'ftpl', '--rounds', '10']).stderr).toBe('');
});

test('a closed pipe is no error', async () => {
  const running = start(['run', 'flip', '--rounds', '1e10', '--events', '--no-log']);
  await until(() => running.stdout.length > 0);
  running.child.stdout.destroy();
  expect([await running.ended, running.stderr]).toEqual([0, '']);
});

test('init writes starters that run, and never over a file', () => {
  const cwd = folder();
  expect(cli(['init', 'new'], cwd).status).toBe(0);
  for (const name of ['scenario.ts', 'scenario.yaml']) {
    expect(cli(['run', join('new', name), '--json'], cwd).json()).toMatchObject({
      complete: true,
      rounds: 20_000,
    });
  }
  const taken = folder({ 'scenario.yaml': 'mine' });
  expect(cli(['init'], taken).status).toBe(2);
  expect([readdirSync(taken), readFileSync(join(taken, 'scenario.yaml'), 'utf8')]).toEqual([
    ['scenario.yaml'],
    'mine',
  ]);
});
