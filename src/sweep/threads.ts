import { availableParallelism } from 'node:os';
import { InputError, messageOf } from '../support/errors.js';
import { packageFile } from '../support/package.js';
import { quote } from '../support/text.js';
import type { Executor, Job, Outcome } from './job.js';

const MOST_WORKERS = 256;

export function workerCount(workers = availableParallelism()): number {
  if (Number.isInteger(workers) && workers >= 1 && workers <= MOST_WORKERS) return workers;
  throw new InputError(`--workers: expected a count from 1 to ${MOST_WORKERS}, got ${quote(workers)}.`);
}

export interface Pool {
  run(job: Job): Promise<Outcome>;
  close(): Promise<void>;
}

export async function createPool(workers: number): Promise<Pool> {
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Job, Outcome>({
    filename: packageFile('dist', 'src', 'sweep', 'job.js'),
    minThreads: 0,
    maxThreads: workers,
    idleTimeout: 60_000,
    // With a small heap V8 collects sooner, which keeps a long sweep's memory flat.
    resourceLimits: { maxOldGenerationSizeMb: 1500 },
    // Flags meant for the user's own script, such as --input-type, would break a thread.
    execArgv: [],
  });
  // A plug-in can bring its thread down. That fails its run, and the pool starts another thread.
  pool.on('error', () => undefined);
  return {
    run: (job) =>
      pool.run(job).catch((error: unknown) => ({ error: `its worker stopped: ${messageOf(error)}` })),
    close: () => pool.destroy(),
  };
}

/** Runs jobs on this machine's cores. Only a few are made ahead, so memory stays flat. */
export function threadExecutor(workers: number): Executor {
  return async (jobs, onOutcome, signal) => {
    const pool = await createPool(workers);
    const stop = () => void pool.close();
    signal?.addEventListener('abort', stop);
    let isOver = false;
    const lane = async () => {
      for (let next; !isOver && !signal?.aborted && !(next = jobs.next()).done;) {
        const outcome = await pool.run(next.value);
        if (!isOver && !signal?.aborted) onOutcome(next.value, outcome);
      }
    };
    try {
      // Two lanes a thread, so that the next job is waiting while a result is being saved.
      await Promise.all(Array.from({ length: 2 * workers }, lane));
    } finally {
      isOver = true;
      signal?.removeEventListener('abort', stop);
      await pool.close();
    }
  };
}
