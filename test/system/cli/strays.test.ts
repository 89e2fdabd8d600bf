import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { replay } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { folder, misbehaving, until } from '../../support/index.js';
import { spawned, start } from '../../support/processes.js';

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
    expect(spawned([...RUN, '--rounds', '50'], cwd)).toMatchObject({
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
      spawned(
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
  expect(spawned([...RUN, '--rounds', '50', '--json'], cwd).json().complete).toBe(true);
  expect(readFileSync(join(cwd, 'notes.txt'), 'utf8')).toBe('saved');
});

test('a module that awaits for ever is named as the cause', () =>
  expect(
    spawned(['check', 'flip', '--learner', 'mine.mjs'], withPlugIn('', 'await new Promise(() => {});')),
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
    expect((await cli(['run', 'flip', '--rounds', '1', '--log', 'run.jsonl', '--force'], cwd)).status).toBe(
      0,
    );
  },
);
