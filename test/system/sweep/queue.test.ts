import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { sweep, worker as serve } from '../../../src/index.js';
import { queueName } from '../../../src/sweep/queue/keys.js';
import { SweepQueue } from '../../../src/sweep/queue/sweep-queue.js';
import { cli } from '../../support/cli.js';
import { folder, market, misbehaving, tables, until } from '../../support/index.js';
import { spawned, start } from '../../support/processes.js';
import { programFolder } from '../../support/programs.js';
import { freePort, listen, PASSWORD, redisServer, startRedis } from '../../support/redis.js';

test('a queue that refuses, or never answers, is a clear error without its password', async () => {
  const silent = await listen();
  for (const port of [await freePort(), silent.address().port]) {
    const url = `redis://me:${PASSWORD}@127.0.0.1:${port}`;
    for (const running of [start(['sweep', 'flip', '--queue', url]), start(['worker', '--queue', url])]) {
      expect(await running.ended).toBe(1);
      expect(running.stderr).toContain(`cannot use Redis at redis://127.0.0.1:${port}`);
      expect(running.stderr).not.toContain(PASSWORD);
    }
  }
  silent.close();
});

describe.skipIf(!redisServer)('with a real Redis', () => {
  let redis;
  let url;
  const children = [];
  const background = (...args) => children[children.push(start(...args)) - 1];
  const worker = (...flags) => background(['worker', '--queue', url, '--workers', '1', ...flags]);
  const finishedIn = (out) => (existsSync(join(out, 'runs')) ? readdirSync(join(out, 'runs')).length : 0);
  const becomesEmpty = () => until(async () => (await redis.leftovers()).length === 0);

  beforeEach(async () => {
    redis = await startRedis();
    url = redis.url;
  });
  afterEach(async () => {
    await Promise.all(children.splice(0).map(({ child, ended }) => (child.kill('SIGKILL'), ended)));
    await redis.kill();
  });

  test('a program travels with its imports, as a learner and as a rival, and only to a worker that allows code', async () => {
    const rivals = [{ name: 'snake', learner: { kind: 'program', command: ['python3', 'mine.py'] } }];
    const cwd = programFolder({ 'shop.json': JSON.stringify({ market, rivals }) });
    const args = ['sweep', 'shop.json', 'trap', '--learner', './mine.py', '--rounds', '100', '--seeds', '2'];
    expect((await cli([...args, '--out', 'local'], cwd)).status).toBe(0);
    worker();
    const queued = background([...args, '--out', 'queued', '--queue', url], cwd);
    await until(() => queued.stderr.includes('--allow-code'));
    expect(finishedIn(join(cwd, 'queued'))).toBe(0);
    for (const name of ['mine.py', 'helper.py', 'shop.json']) rmSync(join(cwd, name));
    worker('--allow-code');
    expect(await queued.ended).toBe(0);
    expect(tables(join(cwd, 'queued'))).toEqual(tables(join(cwd, 'local')));
  });

  test('killing a worker mid-run, and then the submitter, loses no run and counts none twice', async () => {
    // The plug-in waits while a gate file exists, which holds each worker in the middle of a run.
    const gates = folder();
    const gate = join(gates, 'gate');
    const started = join(gates, 'started');
    const cwd = folder({
      'names.txt': 'low\nhigh\nmid\n',
      'lib/price.ts': 'export const price = (u: number) => u / 2;',
      's.ts': `
        import { appendFileSync, existsSync } from 'node:fs';
        import { price } from './lib/price';
        export default {
          market: ${JSON.stringify(market)},
          buyers: { kind: 'sequence', file: 'names.txt', repeat: true },
          learner: { name: 'gated', create({ random }) {
            appendFileSync(${JSON.stringify(started)}, '.');
            while (existsSync(${JSON.stringify(gate)})) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
            return { post: () => [{ upTo: 10, price: price(random()) }], observe() {} };
          } },
        };`,
    });
    const args = ['sweep', 's.ts', '--rounds', '200', '--seeds', '12', '--logs'];
    expect((await cli([...args, '--out', 'local'], cwd)).status).toBe(0);
    writeFileSync(started, '');
    writeFileSync(gate, '');

    const victim = worker('--allow-code');
    const survivor = worker('--allow-code');
    const first = background([...args, '--out', 'queued', '--queue', url], cwd);
    await until(() => readFileSync(started, 'utf8').length === 2);
    victim.child.kill('SIGKILL');
    rmSync(gate);
    const runs = join(cwd, 'queued/runs');
    await until(() => existsSync(runs) && readdirSync(runs).length > 0);
    first.child.kill('SIGKILL');
    await first.ended;

    const second = background([...args, '--out', 'queued', '--queue', url, '--json'], cwd);
    expect(await second.ended).toBe(0);
    expect(JSON.parse(second.stdout).skipped).toBeGreaterThan(0);
    expect(tables(join(cwd, 'queued'))).toEqual(tables(join(cwd, 'local')));
    // Only the victim's run was started a second time.
    expect(readFileSync(started, 'utf8')).toHaveLength(13);
    const log = (out) => readFileSync(join(cwd, out, 'logs/c1-r1.jsonl'), 'utf8');
    expect(log('queued')).toBe(log('local'));

    const manifest = readFileSync(join(cwd, 'queued/manifest.json'), 'utf8');
    expect([second.stdout, second.stderr, survivor.stderr, manifest].join()).not.toContain(PASSWORD);
    await becomesEmpty();
  });

  test('a job carries its files, and its code runs only where that is allowed', async () => {
    const cwd = folder({
      'names.txt': 'low\nhigh\n',
      's.json': JSON.stringify({ market, buyers: { kind: 'sequence', file: 'names.txt', repeat: true } }),
    });
    const args = ['sweep', 's.json', '--rounds', '50', '--seeds', '2'];
    await cli([...args, '--out', 'local'], cwd);
    const data = background([...args, '--out', 'queued', '--queue', url], cwd);
    await until(() => data.stderr.includes('Waiting for a worker'));
    rmSync(join(cwd, 'names.txt'));
    const serving = worker();
    expect(await data.ended).toBe(0);
    expect(tables(join(cwd, 'queued'))).toEqual(tables(join(cwd, 'local')));

    const code = background(['sweep', 'doubling', '--rounds', '50', '--seeds', '1', '--queue', url]);
    expect([await code.ended, code.stderr]).toEqual([
      1,
      expect.stringMatching(/is waiting.*--allow-code[^]*c1-r1 failed/),
    ]);
    await becomesEmpty();
    serving.child.kill('SIGTERM');
    expect(await serving.ended).toBe(130);
  });

  test('a job carries what its module really imports, and errors name the files of the submitter', async () => {
    const cwd = folder({
      'package.json': '{ "imports": { "#half": "./lib/half.js" } }',
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./lib/*"] } } }',
      'lib/half.js': 'exports.half = 0.5;',
      'lib/size.ts': 'export const size: number = 10000;',
      'node_modules/halve/package.json': '{ "main": "main.js" }',
      'node_modules/halve/main.js': 'module.exports = (x) => x / require("./two.json");',
      'node_modules/halve/two.json': '2',
      'mine.ts': `import { half } from '#half'; import { size } from '@/size'; import halve from 'halve';
        export default { name: 'mine', create: () => ({ post: () => [{ upTo: size, price: halve(half) }], observe() {} }) };`,
      'bad.mjs': misbehaving('bad', 'throw new Error("oops")'),
    });
    const queued = background(
      [
        'sweep',
        'flip',
        '--learner',
        'mine.ts,bad.mjs',
        '--rounds',
        '100',
        '--seeds',
        '1',
        '--queue',
        url,
        '--json',
      ],
      cwd,
    );
    await until(() => queued.stderr.includes('Waiting for a worker'));
    for (const name of ['lib', 'node_modules']) rmSync(join(cwd, name), { recursive: true });
    worker('--allow-code');
    expect(await queued.ended).toBe(1);
    const { runs, failures } = JSON.parse(queued.stdout);
    expect(runs[0].revenue).toBe(25);
    expect(failures[0].error).toContain(`oops (at ${join(cwd, 'bad.mjs')}:6)`);
  });

  test('a worker that runs no code leaves such runs to one that does', async () => {
    const plain = worker();
    worker('--allow-code');
    const queued = background(['sweep', 'doubling', '--rounds', '50', '--seeds', '20', '--queue', url]);
    expect(await queued.ended).toBe(0);
    expect(plain.stderr).not.toContain('Running');
  });

  test('a worker that runs no code refuses it even in the queue for plain runs', async () => {
    const name = queueName('mislabelled', 'plain');
    const connection = new Redis(url);
    const queue = new SweepQueue(name, connection);
    await queue.renewLease();
    await queue.add(
      { job: { id: 'c1-r1', spec: { name: 'x' }, sources: { learner: '/mine.mjs', files: [] } }, files: {} },
      0,
    );
    worker();
    let reply;
    await until(async () => (reply = (await queue.finished().next()).value));
    expect(reply[1].outcome.error).toContain('no --allow-code');
    connection.disconnect();
  });

  test('a Redis that comes back without its data is given the lost jobs, and keeps nothing afterwards', async () => {
    const cwd = folder();
    const args = ['sweep', 'flip', '--rounds', '3e5', '--seeds', '20', '--logs'];
    worker();
    const queued = background([...args, '--out', 'queued', '--queue', url], cwd);
    await until(() => finishedIn(join(cwd, 'queued')) > 1);
    await redis.kill();
    expect(finishedIn(join(cwd, 'queued'))).toBeLessThan(20);
    await redis.start();
    expect(await queued.ended).toBe(0);
    await cli([...args, '--out', 'local'], cwd);
    expect(tables(join(cwd, 'queued'))).toEqual(tables(join(cwd, 'local')));
    await becomesEmpty();
  });

  test.each([
    ['the time limit of its sweep', ['--time-limit', '2'], []],
    ['the time limit of its worker', [], ['--time-limit', '2']],
  ])('an endless run is ended by %s', async (_, sweepFlags, workerFlags) => {
    worker('--allow-code', ...workerFlags);
    const cwd = folder({ 'loops.mjs': misbehaving('loops', 'for (;;);') });
    const queued = background(
      [
        'sweep',
        'flip',
        '--learner',
        'loops.mjs,ucb',
        '--rounds',
        '99',
        '--seeds',
        '1',
        '--queue',
        url,
        ...sweepFlags,
      ],
      cwd,
    );
    expect(await queued.ended).toBe(1);
    expect(queued.stderr).toContain('c1-r1 failed: the run passed its time limit of 2 s');
    expect(queued.stdout).toContain('1 run finished, 1 failed');
  });

  test.each(['SIGINT', 'SIGKILL'])(
    'a submitter that leaves by %s frees the worker and Redis',
    async (signal) => {
      const serving = worker('--allow-code');
      const cwd = folder({ 'loops.mjs': misbehaving('loops', 'console.log("looping"); for (;;);') });
      const queued = background(['sweep', 'flip', '--learner', 'loops.mjs', '--queue', url], cwd);
      await until(() => serving.stdout.includes('looping'));
      queued.child.kill(signal);
      await queued.ended;
      if (signal === 'SIGKILL') {
        // The lease would lapse by itself; the test does not wait for that.
        const [lease] = await redis.call('keys', '*:lease:*');
        expect(await redis.call('pttl', lease)).toBeGreaterThan(0);
        await redis.call('pexpire', lease, 1);
      }
      await becomesEmpty();
      expect(await background(['sweep', 'flip', '--rounds', '9', '--seeds', '1', '--queue', url]).ended).toBe(
        0,
      );
    },
  );

  test('a full Redis is named as the cause, and is left empty', async () => {
    const used = Number(/used_memory:(\d+)/.exec(await redis.call('info', 'memory'))[1]);
    await redis.call('config', 'set', 'maxmemory', used + 400_000);
    const queued = background(['sweep', 'flip', '--seeds', '1000', '--queue', url]);
    expect([await queued.ended, queued.stderr]).toEqual([1, expect.stringMatching(/OOM.*It is full/)]);
    expect(await redis.leftovers()).toEqual([]);
  });

  test('the library prints nothing about a Redis that evicts, and tells onNote', async () => {
    await redis.call('config', 'set', 'maxmemory-policy', 'allkeys-lru');
    const warn = vi.spyOn(console, 'warn');
    const stop = new AbortController();
    const serving = serve({ queue: url, workers: 1, signal: stop.signal });
    const notes = [];
    await sweep(
      { market },
      { rounds: [9], seeds: 2, queue: url, out: folder(), onNote: (note) => notes.push(note) },
    );
    stop.abort();
    await serving;
    expect(notes).toContainEqual(expect.stringContaining('evicts keys (allkeys-lru)'));
    expect(warn).not.toHaveBeenCalled();
    warn.mockRestore();
  });

  test('a wrong password is named as the cause, and not shown', () => {
    const { status, stderr } = spawned(['worker', '--queue', url.replace(PASSWORD, 'guesswork')]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Check the password')]);
    expect(stderr).not.toContain('guesswork');
  });
});
