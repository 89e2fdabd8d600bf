import {
  linkSync,
  lstatSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { errorCode, InputError } from '../support/errors.js';

/** An empty lock is being written right now, or its writer was killed. It gets this long to show which. */
const EMPTY_LOCK_MS = 1000;
const RETRY_MS = 20;
/** Stands for a process's start on systems that do not tell it. */
const UNKNOWN_START = 'unknown';
/** Positions in /proc/PID/stat, counted from the field after the command's name. */
const STATE_FIELD = 0;
const START_FIELD = 19;

/**
 * Claims a log or a sweep folder for this process, with a `.lock` file beside the one or in the other, and
 * returns the release. A lock whose process has died, as after SIGKILL, is taken over at once.
 */
export function lock(target: string): () => void {
  const real = realpathSync(target);
  const path = statSync(real).isDirectory() ? join(real, '.lock') : `${real}.lock`;
  const own = `${process.pid} ${hostname()}\n${statusOf(process.pid)?.start ?? UNKNOWN_START}\n`;
  let waited = 0;
  while (!create(path, own)) {
    const found = contentOf(path);
    if (found === undefined) continue;
    if (found === '' && waited < EMPTY_LOCK_MS) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
      waited += RETRY_MS;
      continue;
    }
    const holder = holderOf(found);
    if (holder) {
      throw new InputError(
        `${target}: ${holder} is writing it. Let it finish or stop it; if it is gone, delete ${path}.`,
      );
    }
    removeStale(path, found);
  }
  return () => rmSync(path, { force: true });
}

function create(path: string, content: string): boolean {
  try {
    writeFileSync(path, content, { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    // A full disk leaves the file, empty.
    if ((error as NodeJS.ErrnoException).syscall === 'write') rmSync(path, { force: true });
    throw error;
  }
}

function contentOf(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    if (errorCode(error) === 'ENOENT' && !lstatSync(path, { throwIfNoEntry: false })) return undefined;
    throw error;
  }
}

/** Two processes may find one lock stale. The slower must not remove the lock that the quicker has made since. */
function removeStale(path: string, stale: string): void {
  const aside = `${path}.${process.pid}.tmp`;
  try {
    renameSync(path, aside);
    if (readFileSync(aside, 'utf8') !== stale) linkSync(aside, path);
  } catch (error) {
    if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'EEXIST') throw error;
  } finally {
    rmSync(aside, { force: true });
  }
}

/** Who holds a lock, if anyone may still. A restarted container uses its process numbers again, so the start counts too. */
function holderOf(content: string): string | undefined {
  const [, number, host, start] = /^(\d+) (.*)\n(.*)/.exec(content) ?? [];
  if (!number) return undefined;
  if (host !== hostname()) return `another process (${number} on ${host})`;
  const pid = Number(number);
  const status = statusOf(pid);
  const isReused = status && start !== '' && start !== UNKNOWN_START && start !== status.start;
  if (!exists(pid) || status?.isZombie || isReused) return undefined;
  if (pid !== process.pid) return `another process (${pid})`;
  // This release always writes a start, so a lock without one is not this process's.
  return start === '' ? undefined : 'another call in this process';
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

/** Known on Linux only. A killed process lingers as a zombie until its parent collects it. */
function statusOf(pid: number): { isZombie: boolean; start: string } | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return { isZombie: fields[STATE_FIELD] === 'Z', start: fields[START_FIELD] };
  } catch {
    return undefined;
  }
}
