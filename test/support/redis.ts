import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { Redis } from 'ioredis';
import { folder, until } from './index.js';
import { program } from './processes.js';

export const PASSWORD = 'open-sesame';
export const redisServer = program('redis-server');

/** A server that accepts connections and never answers. */
export async function listen() {
  const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

export async function freePort() {
  const server = await listen();
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis of the test's own, which saves nothing. */
export async function startRedis() {
  const port = await freePort();
  const url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
  let child;
  let ended;
  const redis = {
    url,
    async start() {
      child = spawn(
        redisServer,
        ['--port', `${port}`, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD],
        { cwd: folder() },
      );
      ended = once(child, 'close');
      let output = '';
      child.stdout.on('data', (chunk) => (output += chunk));
      await until(() => output.includes('Ready to accept'));
    },
    kill: () => (child.kill('SIGKILL'), ended),
    async call(...command) {
      const client = new Redis(url);
      return client.call(...command).finally(() => client.disconnect());
    },
    /** Every key but the three by which living workers say that they are there. */
    leftovers: async () => (await redis.call('keys', '*')).filter((key) => !/:workers(:code)?$/.test(key)),
  };
  await redis.start();
  return redis;
}
