import { readFileSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { codeOf, InputError } from './errors.js';

/**
 * Claims a log or a sweep folder for this process, with a `.lock` file beside the one or in the other. Returns the release.
 * A lock whose process has died, as after SIGKILL, is taken over at once.
 */
export function lock(target: string): () => void {
  const real = realpathSync(target);
  const path = statSync(real).isDirectory() ? join(real, '.lock') : `${real}.lock`;
  const claim = () => writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
  try {
    claim();
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') {
      rmSync(path, { force: true });
      throw error;
    }
    const holder = holderOf(path);
    if (holder) {
      throw new InputError(
        `${target}: another process (${holder}) is writing it. Let it finish or stop it; if it is gone, delete ${path}.`,
      );
    }
    rmSync(path, { force: true });
    claim();
  }
  return () => rmSync(path, { force: true });
}

function holderOf(path: string): string | undefined {
  const [, pid, host] = /^(\d+) (.*)\n/.exec(readFileSync(path, 'utf8')) ?? [];
  // An empty lock is being written right now, unless it is old.
  if (!pid) return Date.now() - statSync(path).mtimeMs < 2000 ? 'just starting' : undefined;
  if (host !== hostname()) return `${pid} on ${host}`;
  return isRunning(Number(pid)) ? pid : undefined;
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
  try {
    // A killed process lingers as a zombie until its parent collects it.
    return !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return true;
  }
}
