import { Console } from 'node:console';
import { EventEmitter } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { vi } from 'vitest';
import { main } from '../../src/cli/program.js';
import { Terminal } from '../../src/cli/terminal.js';
import { folder } from './index.js';

const HOME = process.cwd();
/** Input comes in pieces of this size, as it does from a pipe. */
const PIPE_BYTES = 65_536;

function* chunksOf(text) {
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += PIPE_BYTES) yield bytes.subarray(at, at + PIPE_BYTES);
}

function recorder() {
  const stream = new Writable({
    decodeStrings: false,
    write(chunk, _, done) {
      stream.text += chunk;
      done();
    },
  });
  stream.text = '';
  return stream;
}

/** Runs a command in this process, and lends it the folder, the environment and the console until it ends. */
export async function cli(args, cwd = folder(), { env = {}, input = '' } = {}) {
  if (process.cwd() !== HOME) throw new Error('Another command has not ended. Await each one.');
  const stdin = Readable.from(chunksOf(input), { objectMode: false });
  const stdout = recorder();
  const stderr = recorder();
  const host = Object.assign(new EventEmitter(), { stdin, stdout, stderr });
  const divertConsole = () => vi.stubGlobal('console', new Console(stderr));
  process.chdir(cwd);
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  vi.stubGlobal('console', new Console(stdout, stderr));
  try {
    const status = await main(args, new Terminal(host, { divertConsole }));
    return { status, stdout: stdout.text, stderr: stderr.text, json: () => JSON.parse(stdout.text) };
  } finally {
    vi.unstubAllGlobals();
    vi.unstubAllEnvs();
    process.chdir(HOME);
  }
}
