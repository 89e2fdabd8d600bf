import { isMainThread, Worker, workerData } from 'node:worker_threads';
import { writeSync } from 'node:fs';
import { Socket } from 'node:net';

// A child that is stuck in an author's endless loop cannot notice that its parent has gone. So a thread of
// its own holds a pipe from the parent, and kills the process when that pipe closes.

const MEMORY_CHECK_MS = 200;

/** What a process writes to stderr before it is killed for its memory. V8 starts its own message the same way. */
export const OUT_OF_MEMORY = 'FATAL ERROR: out of memory';

interface Lifeline {
  /** The child's end of a pipe to which the parent writes nothing. */
  readonly descriptor: number;
  /** Buffers lie outside the heap and its limit. Past this much in all, the process is killed too. */
  readonly mostBytes?: number;
}

export function dieWithParent(lifeline: Lifeline): void {
  new Worker(new URL(import.meta.url), { workerData: { lifeline }, execArgv: [] }).unref();
}

function watch({ descriptor, mostBytes }: Lifeline): void {
  const die = () => process.kill(process.pid, 'SIGKILL');
  new Socket({ fd: descriptor, readable: true, writable: false }).on('close', die).on('error', die).resume();
  if (mostBytes === undefined) return;
  setInterval(() => {
    if (process.memoryUsage.rss() <= mostBytes) return;
    writeSync(2, `${OUT_OF_MEMORY}\n`);
    die();
  }, MEMORY_CHECK_MS);
}

const { lifeline } = (workerData ?? {}) as { lifeline?: Lifeline };
if (!isMainThread && lifeline) watch(lifeline);
