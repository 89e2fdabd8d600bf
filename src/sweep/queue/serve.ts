import { once } from 'node:events';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'bullmq';
import { LIMITS } from '../../support/limits.js';
import { VERSION } from '../../support/package.js';
import { createPool, workerCount, type Pool } from '../threads.js';
import type { Reporting } from '../../scenario/types.js';
import { addressOf, connect, QUEUE_NAME } from './connection.js';
import { unwrap, zipFile, type Parcel, type Reply } from './parcel.js';

export interface WorkerOptions extends Pick<Reporting, 'onNote'> {
  /** A redis:// URL. */
  readonly queue: string;
  /** Runs at a time. Default: one for each core. */
  readonly workers?: number;
  /** Run generators and plug-ins that come from the queue, with this process's rights. */
  readonly allowCode?: boolean;
  /** Stops the worker. Its unfinished runs go to other workers. */
  readonly signal?: AbortSignal;
}

export async function serve({
  queue: url,
  workers,
  allowCode = false,
  signal,
  onNote,
}: WorkerOptions): Promise<void> {
  const concurrency = workerCount(workers);
  const connection = await connect(url, 'worker');
  // Runs go to threads: one that blocked this event loop would lose its lock and be run twice.
  const pool = await createPool(concurrency);
  const worker = new Worker<Parcel, Reply>(
    QUEUE_NAME,
    async ({ data }) => {
      onNote?.(`Running ${data.job.id} of ${data.job.spec.name}.`);
      const reply = await handle(data, pool, allowCode);
      // A run cut short by this worker's own exit has not failed. Its lock lapses, and another worker takes it.
      return signal?.aborted ? new Promise(() => undefined) : reply;
    },
    // A dead worker's run returns in seconds, where the defaults take a minute and allow it only once.
    { connection, concurrency, lockDuration: 6000, stalledInterval: 1500, maxStalledCount: 20 },
  );
  worker.on('error', () => undefined);
  connection.once('reconnecting', () => onNote?.(`Lost ${addressOf(url)}; trying again until it is back.`));
  onNote?.(
    `Serving ${addressOf(url)} with ${concurrency} threads${allowCode ? ', scenario code allowed' : ''}.`,
  );

  if (!signal?.aborted) await (signal ? once(signal, 'abort') : new Promise(() => undefined));
  await pool.close();
  await worker.close(true);
  connection.disconnect();
}

async function handle(parcel: Parcel, pool: Pool, allowCode: boolean): Promise<Reply> {
  const refuse = (error: string) => ({ outcome: { error } });
  if (parcel.version !== VERSION) {
    return refuse(
      `the worker has datamarket ${VERSION} and the sweep ${parcel.version}. Install the same on both.`,
    );
  }
  if (!allowCode && (parcel.job.sources.scenario || parcel.job.sources.learner)) {
    return refuse(
      'this run has code. If you trust all who can write to the queue, start its workers with --allow-code.',
    );
  }
  const root = mkdtempSync(join(tmpdir(), 'datamarket-'));
  try {
    const job = unwrap(parcel, root);
    const outcome = await pool.run(job);
    if (job.log === undefined || 'error' in outcome) return { outcome };
    if (statSync(job.log).size <= 4 * LIMITS.sweepPayloadBytes) return { outcome, log: zipFile(job.log) };
    return refuse('its log is over 256 MB, too large for the queue. Drop --logs, or use --workers.');
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
