import { appendFileSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { replay, resume, run } from '../../../src/index.js';
import { randomStream } from '../../../src/support/random.js';
import {
  CLI,
  cli,
  eventsOf,
  file,
  folder,
  LEARNERS,
  market,
  REFERENCES,
  start,
  until,
} from '../../support/index.js';

const ADVERSARIES = {
  stochastic: { kind: 'stochastic', weights: [3, 1, 1] },
  cycle: { kind: 'cycle', pattern: ['low', 'high', 'high'] },
  drift: { kind: 'drift', from: [1, 0, 0], to: [0, 1, 1] },
  phases: {
    kind: 'phases',
    phases: [{ share: 0.4, buyers: { kind: 'stochastic' } }, { buyers: { kind: 'cycle', pattern: ['mid'] } }],
  },
  sequence: { kind: 'sequence', file: file('names.txt', 'low\nmid\nhigh\nlow\n'), repeat: true },
  *generator({ types, random }) {
    for (;;) yield types[Math.floor(random() * 3)];
  },
};

const forgetful = {
  name: 'no-save',
  create({ candidates, random }) {
    let sales = 0;
    return {
      post: () => candidates[(sales + Math.floor(2 * random())) % 3],
      observe: ({ kind }) => (sales += Number(kind === 'sale')),
    };
  },
};

const engine = 'table';
const stopAt = (started, round, controller) => {
  started.events.subscribe((event) => event.round === round && controller.abort());
  return started.summary;
};

describe.each(Object.entries(ADVERSARIES))('against %s buyers', (name, buyers) => {
  test.each([...LEARNERS, ...REFERENCES, forgetful])(
    'a log cut anywhere resumes to the unbroken run: %j',
    async (learner) => {
      const scenario = { market, buyers, learner, rounds: 5000, seed: 1 };
      const unbroken = run(scenario, { log: false, engine });
      const events = JSON.stringify(await eventsOf(unbroken));
      const summary = await unbroken.summary;

      // An interruption first, so that there is a checkpoint to cut before, in or after.
      const log = file('run.jsonl');
      const controller = new AbortController();
      await stopAt(run(scenario, { log, engine, signal: controller.signal }), 700, controller);
      expect(await resume(log, { scenario, engine }).summary).toEqual({ ...summary, log });
      const whole = readFileSync(log);
      const random = randomStream(name, JSON.stringify(learner)).next;
      const header = whole.indexOf('\n');
      for (let cut = 0; cut < 2; cut++) {
        writeFileSync(log, whole.subarray(0, header + Math.floor(random() * (whole.length - header))));
        expect(await resume(log, { scenario, engine }).summary).toEqual({ ...summary, log });
        expect(JSON.stringify(await eventsOf(replay(log))) === events).toBe(true);
      }
    },
  );
});

test('a learner that can save is not fed the rounds before its checkpoint again', async () => {
  const heard = [];
  const create = () => ({
    post: () => [{ upTo: 10, price: 0.2 }],
    observe: ({ round }) => heard.push(round),
    save: () => 1,
    restore() {},
  });
  const scenario = { market, learner: { name: 'saver', create }, rounds: 6 };
  const log = file('run.jsonl');
  const controller = new AbortController();
  await stopAt(run(scenario, { log, signal: controller.signal }), 3, controller);
  await resume(log, { scenario }).summary;
  expect(heard).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a long run leaves checkpoints, so that after a kill the learner is fed only the rounds since', async () => {
  let firstHeard;
  const create = () => ({
    post: () => [{ upTo: 10, price: 0.2 }],
    observe: ({ round }) => void (firstHeard ??= round),
    save: () => 1,
    restore() {},
  });
  const scenario = { market, learner: { name: 'saver', create }, rounds: 270_000 };
  const log = file('run.jsonl');
  await run(scenario, { log, engine: 'direct' }).summary;
  writeFileSync(log, readFileSync(log, 'utf8').split('\n').slice(0, -3).join('\n'));
  firstHeard = undefined;
  await resume(log, { scenario }).summary;
  expect(firstHeard).toBe(262_145);
});

test.each([
  ['noisy', ['noisy', '--rounds', '6e5', '--learner', 'hedge']],
  ['reactive', ['churn', '--rounds', '3e5']],
])('a %s run that is killed and resumed equals the unbroken one', async (_, args) => {
  const cwd = folder();
  const whole = cli(['run', ...args, '--log', 'whole.jsonl', '--json'], cwd).json();
  const running = start(['run', ...args, '--log', 'run.jsonl', '--events'], cwd);
  const log = join(cwd, 'run.jsonl');
  await until(() => existsSync(log) && statSync(log).size > 30_000);
  running.child.kill('SIGKILL');
  await running.ended;
  expect(cli(['replay', 'run.jsonl', '--json'], cwd).json().complete).toBe(false);
  expect(cli(['resume', 'run.jsonl', '--json'], cwd).json()).toEqual({ ...whole, log: 'run.jsonl' });
  expect(readFileSync(log).equals(readFileSync(join(cwd, 'whole.jsonl')))).toBe(true);
});

test('an alias that now leads to another file is changed code', async () => {
  const cwd = folder({
    'package.json': '{ "imports": { "#who": "./low.mjs" } }',
    'low.mjs': 'export default "low";',
    'also-low.mjs': 'export default "low"; // for now',
    's.mjs': `import who from '#who'; export default { market: ${JSON.stringify(market)}, rounds: 9, *buyers() { for (;;) yield who; } };`,
  });
  const log = join(cwd, 'run.jsonl');
  await run(join(cwd, 's.mjs'), { log, signal: AbortSignal.abort() }).summary;
  writeFileSync(join(cwd, 'package.json'), '{ "imports": { "#who": "./also-low.mjs" } }');
  await expect(resume(log).summary).rejects.toThrow('also-low.mjs has changed');
});

test('buyers that no longer repeat are refused, and the log is left alone', async () => {
  const log = file('run.jsonl');
  const controller = new AbortController();
  const scenario = (name) => ({ market, rounds: 9, buyers: () => Array(9).fill('low').with(1, name) });
  await stopAt(run(scenario('mid'), { log, signal: controller.signal }), 3, controller);
  const before = readFileSync(log, 'utf8');
  await expect(resume(log, { scenario: scenario('high') }).summary).rejects.toThrow(
    'differ from the log at round 2',
  );
  expect(readFileSync(log, 'utf8')).toBe(before);
});

describe('a real process', () => {
  const files = {
    'mix.ts': `export const share: number = 0.3;`,
    'long.ts': `
      import { share } from './mix.js';
      export default {
        market: ${JSON.stringify(market)}, rounds: 1e6, seed: 1,
        *buyers({ random }) { for (;;) yield random() < share ? 'low' : 'high'; },
        learner: { name: 'mine', create({ candidates }) {
          let sales = 0;
          return { post: () => candidates[(sales >> 8) % 3], observe(feedback) { if (feedback.kind === 'sale') sales++; } };
        } },
      };`,
  };
  const expected = cli(['run', 'long.ts', '--log', 'run.jsonl', '--json'], folder(files)).json();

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
      expect(cli(['resume', 'run.jsonl', '--json'], cwd).json()).toEqual(expected);
    },
  );

  test('keeps others out while it lives; after SIGKILL it resumes, but only with its own code', async () => {
    const { cwd, stop } = await midRun();
    const resumed = (flags = [], env = {}) => cli(['resume', 'run.jsonl', '--json', ...flags], cwd, env);
    expect(resumed()).toMatchObject({ status: 2, stderr: expect.stringContaining('another process') });
    await stop('SIGKILL');
    expect(cli(['replay', 'run.jsonl', '--json'], cwd).json()).toMatchObject({ complete: false });

    appendFileSync(join(cwd, 'mix.ts'), '\nconsole.log("ran");');
    expect(resumed()).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('mix.ts has changed'),
    });
    writeFileSync(join(cwd, 'mix.ts'), files['mix.ts']);

    const stranger = { XDG_STATE_HOME: folder() };
    expect(resumed([], stranger)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add --scenario'),
    });
    expect(resumed(['--scenario', 'long.ts'], stranger).json()).toEqual(expected);
    expect(cli(['replay', 'run.jsonl', '--verify'], cwd)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('add --scenario'),
    });
    expect(cli(['replay', 'run.jsonl', '--verify', '--scenario', 'long.ts'], cwd).status).toBe(0);
  });

  test('ends with an error and a resumable log when the file can grow no more', () => {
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
    expect(cli(['resume', 'run.jsonl', '--json'], cwd).json()).toEqual(expected);
  });
});
