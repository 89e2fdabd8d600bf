import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import { folder } from './index.js';

export const CLI = resolve('dist/src/cli/main.js');

/** Like `cli`, in a process of its own. */
export function spawned(args, cwd = folder(), { input = '', env = {} } = {}) {
  const options = { cwd, input, env: { ...process.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options);
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** The command line in the background. */
export function start(args, cwd = folder()) {
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  const state = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([status]) => status) };
  child.stdout.on('data', (chunk) => (state.stdout += chunk));
  child.stderr.on('data', (chunk) => (state.stderr += chunk));
  return state;
}

/** A program's path. Without it the tests that need it are skipped, except in CI. */
export function program(...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = paths.find((path) => existsSync(path));
  if (!found && process.env.CI)
    throw new Error(`${names[0]} is not installed, and CI may not skip its tests`);
  if (!found) process.stderr.write(`${names[0]} is not installed, so the tests that need it are skipped.\n`);
  return found;
}
