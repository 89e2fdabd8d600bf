import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { timeLeft } from '../../../src/support/text.js';
import { replay, resume, run } from '../../../src/index.js';
import { cli, file, folder, market, misbehaving, start, until } from '../../support/index.js';

const RUN = ['run', 'flip', '--learner', 'mine.mjs', '--log', 'run.jsonl'];
const withPlugIn = (...deed) => folder({ 'mine.mjs': misbehaving('mine', ...deed) });

test.each([
  ['process.exit(0)', '', /^datamarket: round 50: .*process\.exit\(0\) was called.*mine\.mjs:6/],
  [
    'exit(0)',
    'import { exit } from "node:process";',
    /^datamarket: round 50: .*process\.exit\(0\) was called/,
  ],
  [
    'Promise.reject(new Error("upload failed"))',
    '',
    /^datamarket: round 50: .*upload failed \(at mine\.mjs:6\)/,
  ],
  ['setTimeout(() => { throw new Error("late") })', '', /^datamarket: round 50: .*late \(at mine\.mjs:6\)/],
])(
  'a run whose plug-in does %s in its last round fails, with a whole log',
  async (deed, prelude, message) => {
    const cwd = withPlugIn(deed, prelude);
    expect(cli([...RUN, '--rounds', '50'], cwd)).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(message),
    });
    expect((await replay(join(cwd, 'run.jsonl')).summary).rounds).toBeGreaterThanOrEqual(49);
    expect(existsSync(join(cwd, 'run.jsonl.lock'))).toBe(false);
  },
);

test.each([['check'], ['stress', '--rounds', '99', '--tries', '2']])(
  '%s fails on a rejection that nobody handles',
  (command, ...flags) =>
    expect(
      cli(
        [command, 'flip', '--learner', 'mine.mjs', ...flags],
        withPlugIn('Promise.reject(new Error("oops"))'),
      ),
    ).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('oops'),
    }),
);

test('a timer that is left does not keep the command from ending, and a last write is finished', () => {
  const cwd = withPlugIn(
    'setInterval(() => {}, 1000); void writeFile("notes.txt", "saved")',
    'import { writeFile } from "node:fs/promises";',
  );
  expect(cli([...RUN, '--rounds', '50', '--json'], cwd).json().complete).toBe(true);
  expect(readFileSync(join(cwd, 'notes.txt'), 'utf8')).toBe('saved');
});

test('a module that awaits for ever is named as the cause', () =>
  expect(
    cli(['check', 'flip', '--learner', 'mine.mjs'], withPlugIn('', 'await new Promise(() => {});')),
  ).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('top-level "await"'),
  }));

test.each(['SIGINT', 'SIGTERM', 'SIGKILL'])(
  'an endless plug-in is stopped by a second %s, and frees its log',
  async (signal) => {
    const cwd = withPlugIn('console.log("looping"); for (;;);');
    const running = start(RUN, cwd);
    await until(() => running.stdout.includes('looping'));
    // Signals that come close together count as one, and those that come while it ends must not change its code.
    while (running.child.kill(signal)) await setTimeout(1);
    expect(await running.ended).toBe(signal === 'SIGKILL' ? null : 130);
    expect(cli(['run', 'flip', '--rounds', '1', '--log', 'run.jsonl', '--force'], cwd).status).toBe(0);
  },
);

test('a run that passes its time limit fails, and its log resumes to the unbroken run', async () => {
  const scenario = { market, rounds: 2000, seed: 1 };
  const log = file('run.jsonl');
  const pace = () => setTimeout(100);
  await expect(run(scenario, { log, timeLimit: 0.3, pace }).summary).rejects.toThrow('time limit of 0.3 s');
  expect(await resume(log, { timeLimit: 1000 }).summary).toEqual({
    ...(await run(scenario, { log: false }).summary),
    log,
  });
  await expect(run(scenario, { log: false, timeLimit: 0 }).summary).rejects.toThrow(
    '--time-limit: expected seconds',
  );
});

test('the time left is shown only once there is a pace, and counts from where this command began', () => {
  const first = { done: 80, time: 0 };
  expect(timeLeft(first, { done: 80, time: 5000 }, 100)).toBe('');
  expect(timeLeft(first, { done: 85, time: 5000 }, 100)).toBe(', 15 s left');
});
