import fs, { constants, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { replay, resume, run, stress } from '../../../src/index.js';
import { lock } from '../../../src/process/lock.js';
import { file, market } from '../../support/index.js';

// Like Windows, these files refuse to truncate what was opened for appending. Those named so cannot be written.
beforeAll(() => {
  const { openSync, ftruncateSync } = fs;
  const appending = new Set();
  const refuse = (code) => {
    throw Object.assign(new Error(code), { code });
  };
  fs.openSync = (path, flags = 'r', mode) => {
    if (String(path).endsWith('read-only.jsonl')) refuse('EACCES');
    const descriptor = openSync(path, flags, mode);
    const isAppending = typeof flags === 'string' ? flags.includes('a') : flags & constants.O_APPEND;
    appending[isAppending ? 'add' : 'delete'](descriptor);
    return descriptor;
  };
  fs.ftruncateSync = (descriptor, length) =>
    appending.has(descriptor) ? refuse('EPERM') : ftruncateSync(descriptor, length);
  syncBuiltinESMExports();
  return () => {
    Object.assign(fs, { openSync, ftruncateSync });
    syncBuiltinESMExports();
  };
});

const scenario = { market, rounds: 9000, seed: 1 };

async function cutLog() {
  const whole = file('whole.jsonl');
  await run(scenario, { log: whole, engine: 'direct' }).summary;
  return {
    log: file('run.jsonl', readFileSync(whole).subarray(0, -2000)),
    whole: readFileSync(whole, 'utf8'),
  };
}

test('a log is resumed and replaced without truncating a file that is open for appending', async () => {
  const { log, whole } = await cutLog();
  await resume(log).summary;
  expect(readFileSync(log, 'utf8')).toBe(whole);
  await run(scenario, { log, force: true, rounds: 5 }).summary;
  expect(await replay(log).summary).toMatchObject({ rounds: 5, complete: true });
});

test('a log that cannot be written is refused by resume, with a cure that resume has', async () => {
  const log = file('read-only.jsonl');
  renameSync((await cutLog()).log, log);
  await expect(resume(log).summary).rejects.toThrow(
    /permission is denied\. Make it and its folder writable, or resume a copy\.$/,
  );
});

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
