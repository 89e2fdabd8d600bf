import { spawnSync } from 'node:child_process';
import { constants, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { replay, resume, run, stress } from '../../../src/index.js';
import { lock } from '../../../src/process/lock.js';
import { CLI, cli, file, folder, market, misbehaving } from '../../support/index.js';

// Like Windows, these files refuse to truncate what was opened for appending. Those named so cannot be written.
vi.mock('node:fs', async (original) => {
  const fs = await original();
  const appending = new Set();
  const refuse = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  return {
    ...fs,
    openSync(path, flags) {
      if (path.includes('read-only')) refuse('EACCES');
      const descriptor = fs.openSync(path, flags);
      const isAppending = typeof flags === 'string' ? flags.includes('a') : flags & constants.O_APPEND;
      appending[isAppending ? 'add' : 'delete'](descriptor);
      return descriptor;
    },
    ftruncateSync: (descriptor, length) =>
      appending.has(descriptor) ? refuse('EPERM') : fs.ftruncateSync(descriptor, length),
  };
});

const scenario = { market, rounds: 9000, seed: 1 };

async function cutLog(name = 'run.jsonl') {
  const whole = file('whole.jsonl');
  await run(scenario, { log: whole, engine: 'direct' }).summary;
  return { log: file(name, readFileSync(whole).subarray(0, -2000)), whole: readFileSync(whole, 'utf8') };
}

test('a log is resumed and replaced without truncating a file that is open for appending', async () => {
  const { log, whole } = await cutLog();
  await resume(log).summary;
  expect(readFileSync(log, 'utf8')).toBe(whole);
  await run(scenario, { log, force: true, rounds: 5 }).summary;
  expect(await replay(log).summary).toMatchObject({ rounds: 5, complete: true });
});

test('a log that cannot be written is refused by resume, with a cure that resume has', async () =>
  expect(resume((await cutLog('read-only.jsonl')).log).summary).rejects.toThrow(
    /permission is denied\. Make it and its folder writable, or resume a copy\.$/,
  ));

test('stress finds out that it cannot save before it searches', async () => {
  const onProgress = vi.fn();
  await expect(stress(scenario, { out: join(file('plain', ''), 'worst.yaml'), onProgress })).rejects.toThrow(
    'cannot write',
  );
  expect(onProgress).not.toHaveBeenCalled();
});

describe('a lock', () => {
  const lockedBy = (content) => {
    const target = file('run.jsonl', '');
    writeFileSync(`${target}.lock`, content);
    return () => lock(target)();
  };

  test.each([
    ['this process number before a restart', `${process.pid} ${hostname()}\n`],
    ['an earlier process with this number', `${process.pid} ${hostname()}\n1\n`],
    ['an earlier process whose number another has now', `${process.ppid} ${hostname()}\n1\n`],
    ['a process that was killed while it wrote the lock', ''],
  ])('is taken over from %s', (_, content) => expect(lockedBy(content)).not.toThrow());

  test.each([
    [`${process.ppid} ${hostname()}\n`, `another process (${process.ppid})`],
    ['1 elsewhere\n1\n', 'another process (1 on elsewhere)'],
  ])('of a process that may be alive is respected: %#', (content, message) =>
    expect(lockedBy(content)).toThrow(message),
  );

  test('keeps out a second call in the same process', () => {
    const target = file('run.jsonl', '');
    const release = lock(target);
    expect(() => lock(target)).toThrow('another call in this process');
    release();
    expect(() => lock(target)()).not.toThrow();
  });
});

describe('a pipe', () => {
  const shell = (script, cwd) =>
    spawnSync('bash', ['-c', `dm() { "${process.execPath}" "${CLI}" "$@"; }; ${script}`], {
      cwd,
      encoding: 'utf8',
      timeout: 60_000,
    });
  const RUN = 'dm run flip --rounds 5000 --json --force --log';

  test.each([
    ['mkfifo p; gzip < p > out.gz & sleep 0.1', 'p'],
    [':', '>(gzip > out.gz) --learner mine.mjs'],
  ])('takes a whole log, and gives one back: %#', (reader, target) => {
    const cwd = folder({ 'mine.mjs': misbehaving('mine', '') });
    const live = JSON.parse(shell(`${reader}; ${RUN} ${target}; wait`, cwd).stdout);
    for (const source of ['<(zcat out.gz)', '<(cat out.gz)']) {
      expect({ ...JSON.parse(shell(`dm replay ${source} --json`, cwd).stdout), log: live.log }).toEqual(live);
    }
  });

  test.each([
    [`mkfifo p; ${RUN} p`, 'a pipe that nothing is reading'],
    ['dm resume <(cat run.jsonl)', 'Save it as a file'],
    ['dm replay <(cat run.jsonl) --learner oracle', 'Save it as a file'],
  ])('is refused where it cannot work: %s', (script, message) => {
    const cwd = folder();
    cli(['run', 'flip', '--rounds', '9', '--log', 'run.jsonl'], cwd);
    expect(shell(script, cwd)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});
