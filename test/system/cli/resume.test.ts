import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { replay } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { folder, market, until } from '../../support/index.js';
import { CLI, spawned, start } from '../../support/processes.js';

test.each([
  ['noisy', ['noisy', '--rounds', '2e6', '--learner', 'hedge']],
  ['reactive', ['churn', '--rounds', '6e5']],
])('a %s run that is killed and resumed equals the unbroken one', async (_, args) => {
  const cwd = folder();
  const whole = (await cli(['run', ...args, '--log', 'whole.jsonl', '--json'], cwd)).json();
  const running = start(['run', ...args, '--log', 'run.jsonl', '--events'], cwd);
  const log = join(cwd, 'run.jsonl');
  await until(() => existsSync(log) && statSync(log).size > 30_000);
  running.child.kill('SIGKILL');
  await running.ended;
  expect((await cli(['replay', 'run.jsonl', '--json'], cwd)).json().complete).toBe(false);
  expect((await cli(['resume', 'run.jsonl', '--json'], cwd)).json()).toEqual({ ...whole, log: 'run.jsonl' });
  expect(readFileSync(log).equals(readFileSync(join(cwd, 'whole.jsonl')))).toBe(true);
});

describe('a real process', () => {
  const files = {
    'mix.ts': `export const share: number = 0.3;`,
    'long.ts': `
      import { share } from './mix.js';
      export default {
        market: ${JSON.stringify(market)}, rounds: 3e6, seed: 1,
        *buyers({ random }) { for (;;) yield random() < share ? 'low' : 'high'; },
        learner: { name: 'mine', create({ candidates }) {
          let sales = 0;
          return { post: () => candidates[(sales >> 8) % 3], observe(feedback) { if (feedback.kind === 'sale') sales++; } };
        } },
      };`,
  };
  let expected;
  beforeAll(async () => {
    expected = (await cli(['run', 'long.ts', '--log', 'run.jsonl', '--json'], folder(files))).json();
  });

  /** Its events are never read, so it stays in the middle of its run until it is told otherwise. */
  async function midRun() {
    const cwd = folder(files);
    const running = start(['run', 'long.ts', '--log', 'run.jsonl', '--events'], cwd);
    const log = join(cwd, 'run.jsonl');
    await until(() => existsSync(log) && statSync(log).size > 10_000);
    running.child.stdout.pause();
    const stop = (signal) => {
      running.child.kill(signal);
      running.child.stdout.resume();
      return running.ended;
    };
    return { cwd, log, running, stop };
  }

  test.each(['SIGINT', 'SIGTERM'])(
    'stops cleanly on %s, and prints the command that continues',
    async (signal) => {
      const { cwd, log, running, stop } = await midRun();
      expect(await stop(signal)).toBe(130);
      expect(running.stderr).toContain('Continue with: datamarket resume run.jsonl');
      expect(JSON.parse(running.stdout.trim().split('\n').at(-1)).rounds).toBe(
        (await replay(log).summary).rounds,
      );
      expect(spawned(['resume', 'run.jsonl', '--json'], cwd).json()).toEqual(expected);
    },
  );

  test('keeps others out while it lives; after SIGKILL it resumes, but only with its own code', async () => {
    const { cwd, stop } = await midRun();
    const resumed = (flags = [], env = {}) => cli(['resume', 'run.jsonl', '--json', ...flags], cwd, { env });
    expect(await resumed()).toMatchObject({ status: 2, stderr: expect.stringContaining('another process') });
    await stop('SIGKILL');
    expect((await cli(['replay', 'run.jsonl', '--json'], cwd)).json()).toMatchObject({ complete: false });

    appendFileSync(join(cwd, 'mix.ts'), '\nconsole.log("ran");');
    expect(await resumed()).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('mix.ts has changed'),
    });
    writeFileSync(join(cwd, 'mix.ts'), files['mix.ts']);

    const stranger = { XDG_STATE_HOME: folder() };
    expect(await resumed([], stranger)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add --scenario'),
    });
    expect((await resumed(['--scenario', 'long.ts'], stranger)).json()).toEqual(expected);
    expect(await cli(['replay', 'run.jsonl', '--verify'], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add --scenario'),
    });
    expect((await cli(['replay', 'run.jsonl', '--verify', '--scenario', 'long.ts'], cwd)).status).toBe(0);
  });

  test('ends with an error and a resumable log when the file can grow no more', async () => {
    const cwd = folder(files);
    const args = [
      '-c',
      'ulimit -f 100; exec "$@"',
      'sh',
      process.execPath,
      CLI,
      'run',
      'long.ts',
      '--log',
      'run.jsonl',
    ];
    const { status, stderr } = spawnSync('sh', args, { cwd, encoding: 'utf8' });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/round \d+: cannot write the log[^]*datamarket resume run\.jsonl/),
    ]);
    expect((await cli(['resume', 'run.jsonl', '--json'], cwd)).json()).toEqual(expected);
  });
});
