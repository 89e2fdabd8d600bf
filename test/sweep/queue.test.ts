import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { cli, folder, market, program, start, until } from '../support/index.js';

const PASSWORD = 'open-sesame';

async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

async function freePort() {
  const server = await listen();
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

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

const redisServer = program('redis-server');

describe.skipIf(!redisServer)('with a real Redis', () => {
  let server;
  let url;
  const children = [];
  const background = (...args) => children[children.push(start(...args)) - 1];
  const worker = (...flags) => background(['worker', '--queue', url, '--workers', '1', ...flags]);
  const results = (out) =>
    ['runs.csv', 'curves.csv', 'results.json'].map((name) => readFileSync(join(out, name), 'utf8'));

  beforeAll(async () => {
    const port = await freePort();
    server = spawn(
      redisServer,
      ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD],
      { cwd: folder() },
    );
    let output = '';
    server.stdout.on('data', (chunk) => (output += chunk));
    await until(() => output.includes('Ready to accept'));
    url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  });
  afterEach(() => Promise.all(children.splice(0).map(({ child, ended }) => (child.kill('SIGKILL'), ended))));
  afterAll(() => server.kill());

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
    expect(cli([...args, '--out', 'local'], cwd).status).toBe(0);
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
    expect(results(join(cwd, 'queued'))).toEqual(results(join(cwd, 'local')));
    // Only the victim's run was started a second time.
    expect(readFileSync(started, 'utf8')).toHaveLength(13);
    const log = (out) => readFileSync(join(cwd, out, 'logs/c1-r1.jsonl'), 'utf8');
    expect(log('queued')).toBe(log('local'));

    const manifest = readFileSync(join(cwd, 'queued/manifest.json'), 'utf8');
    expect([second.stdout, second.stderr, survivor.stderr, manifest].join()).not.toContain(PASSWORD);
    const redis = new Redis(url);
    expect(await redis.keys('bull:datamarket:*-c1-r*')).toEqual([]);
    redis.disconnect();
  });

  test('a job carries its files, and its code runs only where that is allowed', async () => {
    const cwd = folder({
      'names.txt': 'low\nhigh\n',
      's.json': JSON.stringify({ market, buyers: { kind: 'sequence', file: 'names.txt', repeat: true } }),
    });
    const args = ['sweep', 's.json', '--rounds', '50', '--seeds', '2'];
    cli([...args, '--out', 'local'], cwd);
    const data = background([...args, '--out', 'queued', '--queue', url], cwd);
    await until(() => data.stderr.includes('Waiting for a worker'));
    rmSync(join(cwd, 'names.txt'));
    const serving = worker();
    expect(await data.ended).toBe(0);
    expect(results(join(cwd, 'queued'))).toEqual(results(join(cwd, 'local')));

    const code = background(['sweep', 'doubling', '--rounds', '50', '--seeds', '1', '--queue', url]);
    expect([await code.ended, code.stderr]).toEqual([1, expect.stringContaining('--allow-code')]);
    serving.child.kill('SIGTERM');
    expect(await serving.ended).toBe(130);
  });

  test('a wrong password is named as the cause, and not shown', () => {
    const { status, stderr } = cli(['worker', '--queue', url.replace(PASSWORD, 'guesswork')]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('Check the password')]);
    expect(stderr).not.toContain('guesswork');
  });
});
