import { appendFileSync, chmodSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { branch, replay, resume, run, stress, sweep } from '../../../src/index.js';
import { checkLearner } from '../../../src/testing.js';
import { file, folder, market, quiet, until } from '../../support/index.js';
import { program, start } from '../../support/processes.js';
import { programFolder } from '../../support/programs.js';

const SHORT = { rounds: 200, seed: 1 };
const isAlive = (pid) =>
  existsSync(`/proc/${pid}`) && !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
const pidsIn = (path) => readFileSync(path, 'utf8').split(' ');
const allEnd = (path) => until(() => !pidsIn(path).some(isAlive));
const revenueOf = async (source, options) =>
  (await run(source, { ...quiet, ...SHORT, ...options }).summary).revenue;

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(!program('python3'))('a learner that is a program', () => {
  test('earns what the same choices earn inside, with parameters, and in any language', async () => {
    const root = programFolder({
      'first.sh': '#!/bin/sh\nwhile read line; do echo \'{"candidate": 0}\'; done',
    });
    chmodSync(join(root, 'first.sh'), 0o755);
    const first = {
      name: 'first',
      create: ({ candidates }) => ({ post: () => candidates[0], observe() {} }),
    };
    const expected = await revenueOf('trap', { learner: first });
    expect(await revenueOf('trap', { learner: `${root}/mine.py(most=1)` })).toBe(expected);
    expect(await revenueOf('trap', { learner: `${root}/first.sh` })).toBe(expected);
    expect(
      await revenueOf('trap', { learner: { kind: 'program', command: ['sh', `${root}/first.sh`] } }),
    ).toBe(expected);
    expect(await revenueOf('trap', { learner: `${root}/mine.py` })).not.toBe(expected);
    await checkLearner(`${root}/mine.py`, { sources: [{ market, ...SHORT }] });
  });

  test.each([
    ['dies', /ended with code 3 before it had answered/],
    ['hangs', /no answer for 1.5 s.*flush/],
    ['holds', /no answer for 1.5 s.*line break/],
    ['babbles', /"hello" is not JSON.*Print anything else to stderr/],
    ['errs', /there is no candidate \d+. Use 0 to 2/],
  ])('fails its run with the cure if it %s, and leaves no child', async (fault, message) => {
    if (message.source.includes('no answer')) vi.stubEnv('DATAMARKET_PATIENCE', '1.5');
    const pids = file('pids');
    const error = await revenueOf('trap', {
      learner: `${programFolder()}/mine.py(fault=${fault}, pids=${pids})`,
    }).catch((e) => e);
    expect(error.round).toBe(5);
    expect(error.message).toMatch(message);
    expect(error.message).toMatch(/Its last error output: last words$/);
    await allEnd(pids);
  });

  test('may have an argument that is too long to be a file', async () => {
    const script = `# ${'-'.repeat(300)}\nwhile read line; do echo '{"candidate": 0}'; done`;
    const learner = { kind: 'program', command: ['sh', '-c', script] };
    expect(await revenueOf('trap', { learner })).toBeGreaterThan(0);
  });

  test('that cannot be started says so', () =>
    expect(revenueOf('trap', { learner: { kind: 'program', command: ['no-such-program'] } })).rejects.toThrow(
      /Check that no-such-program is there/,
    ));

  test('does not outlive a SIGKILL of datamarket, even if it hangs', async () => {
    const pids = file('pids');
    const started = start([
      'sweep',
      'trap',
      '--seeds',
      '1',
      '--learner',
      `${programFolder()}/mine.py(fault=hangs, pids=${pids})`,
    ]);
    await until(() => existsSync(pids) && pidsIn(pids).length === 2);
    expect(pidsIn(pids).every(isAlive)).toBe(true);
    started.child.kill('SIGKILL');
    await allEnd(pids);
  });

  test('resumes and branches, is never run by a log alone, and must be unchanged with what it imports', async () => {
    const root = programFolder();
    const learner = `${root}/mine.py`;
    const log = file('run.jsonl');
    const stop = new AbortController();
    const cut = run('trap', { ...SHORT, learner, log, signal: stop.signal });
    cut.events.subscribe(({ round }) => round === 70 && stop.abort());
    expect((await cut.summary).rounds).toBe(70);
    const whole = await revenueOf('trap', { learner });
    expect((await resume(log).summary).revenue).toBe(whole);
    expect((await branch(log, { at: 100, log: false, plugIn: learner }).summary).revenue).toBe(whole);
    expect((await replay(log, { learner }).summary).revenue).toBe(whole);
    await expect(replay(log, { verify: true }).summary).rejects.toThrow(/a log alone never runs.*--plug-in/);
    await replay(log, { verify: true, plugIn: learner }).summary;
    appendFileSync(join(root, 'helper.py'), '# edited');
    await expect(replay(log, { verify: true, plugIn: learner }).summary).rejects.toThrow(
      /helper.py has changed/,
    );
  });

  test('is a rival from a data file, which then counts as code', async () => {
    const rivals = [{ name: 'snake', learner: { kind: 'program', command: ['python3', 'mine.py'] } }];
    const root = programFolder({ 'shop.json': JSON.stringify({ market, rivals, ...SHORT }) });
    const scenario = join(root, 'shop.json');
    const log = file('run.jsonl');
    const { sellers } = await run(scenario, { log, set: { 'rivals.0.learner.most': 1 } }).summary;
    expect(sellers[1]).toMatchObject({
      name: 'snake',
      learner: 'mine',
      lastSteps: [{ upTo: 10, price: 0.95 }],
    });
    await expect(replay(log, { verify: true }).summary).rejects.toThrow(/a log alone never runs.*--scenario/);
    await expect(run(log, quiet).summary).rejects.toThrow(/the rival "snake" is code/);
    await replay(log, { verify: true, scenario }).summary;
    appendFileSync(join(root, 'mine.py'), '# edited');
    await expect(replay(log, { verify: true, scenario }).summary).rejects.toThrow(/mine.py has changed/);
  });

  test('fails only its own runs of a sweep, which is the same with any number of workers', async () => {
    const learner = `${programFolder()}/mine.py`;
    const learners = [learner, 'ucb', `${learner}(fault=dies, pids=${file('pids')})`];
    const results = [];
    for (const workers of [1, 2])
      results.push(await sweep('trap', { learners, rounds: [100], seeds: 2, workers, out: folder() }));
    expect(results.map(({ runs, failures }) => [runs.length, failures.length])).toEqual([
      [4, 2],
      [4, 2],
    ]);
    expect(results[1].groups).toEqual(results[0].groups);
  });

  test('is stressed, and the learner that the result names repeats a run', async () => {
    const learner = { kind: 'program', command: ['sh', 'high.sh'] };
    const root = folder({
      'high.sh': 'while read line; do echo \'{"candidate": 0}\'; done',
      'shop.json': JSON.stringify({ market, learner, rounds: 20, seed: 1, effort: 0.05 }),
    });
    const found = await stress(join(root, 'shop.json'), { tries: 9, out: file('worst.yaml') });
    const { regret } = await run(found.scenario, { ...quiet, learner: found.plugIn }).summary;
    expect(regret).toBeGreaterThan(0);
    expect(regret).toBeCloseTo(found.confirmations[0].regret, 9);
  });
});
