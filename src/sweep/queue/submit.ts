import { statSync } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { Queue } from 'bullmq';
import { InputError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { sum } from '../../market/weights.js';
import type { Design } from '../design.js';
import type { Executor, Job } from '../job.js';
import { addressOf, connect, QUEUE_NAME, unreachable } from './connection.js';
import { unzipTo, wrap, type Parcel, type Reply } from './parcel.js';

/** Jobs are fed in as others finish, so that Redis holds at most about this much of a sweep. */
const AHEAD = { jobs: 1000, bytes: 256 * 2 ** 20 };
const POLL_MS = 100;
const LONELY_MS = 3000;

/** Fails early if the queue cannot be reached, or the sweep's files are too large to travel. */
export async function checkQueue(url: string, { cells }: Design): Promise<void> {
  for (const { scenario } of cells) {
    if (sum(scenario.sources.files.map(({ path }) => statSync(path).size)) > LIMITS.sweepPayloadBytes) {
      throw new InputError(
        "--queue: a job carries at most 64 MB, and the scenario's files are larger. Use --workers.",
      );
    }
  }
  (await connect(url, 'submitter')).disconnect();
}

/**
 * Runs jobs on whatever workers serve the queue. A job's id is its run's, and it stays in Redis until its
 * result is on disk, so a restarted submitter adds no job twice and finds what was finished meanwhile.
 */
export function queueExecutor(url: string, owner: string, onNote: (note: string) => void): Executor {
  return async (jobs, onOutcome, signal) => {
    const connection = await connect(url, 'submitter');
    const queue = new Queue<Parcel, Reply>(QUEUE_NAME, { connection });
    queue.on('error', () => undefined);
    const ask = <T>(request: Promise<T>) =>
      request.catch((error: unknown) => Promise.reject(unreachable(url, error)));
    const waiting = new Map<string, { job: Job; bytes: number }>();
    const zipped = new Map<string, string>();
    let held = 0;
    let polls = 0;

    async function feed(): Promise<void> {
      for (let next; waiting.size < AHEAD.jobs && held < AHEAD.bytes && !(next = jobs.next()).done;) {
        const parcel = wrap(next.value, zipped);
        const jobId = `${owner}-${next.value.id}`;
        const bytes = JSON.stringify(parcel).length;
        await ask(queue.add('run', parcel, { jobId }));
        waiting.set(jobId, { job: next.value, bytes });
        held += bytes;
      }
    }

    async function collect(id: string): Promise<void> {
      const entry = waiting.get(id);
      const queued = await ask(queue.getJob(id));
      if (!queued) return;
      if (entry) {
        const reply = (queued.returnvalue as Reply | null) ?? { outcome: { error: queued.failedReason } };
        if (entry.job.log !== undefined && reply.log) unzipTo(entry.job.log, reply.log);
        onOutcome(entry.job, reply.outcome);
        waiting.delete(id);
        held -= entry.bytes;
      }
      await ask(queued.remove());
    }

    try {
      do {
        await feed();
        const ended = await ask(queue.getRanges(['completed', 'failed'], 0, -1));
        for (const id of ended) if (id.startsWith(owner)) await collect(id);
        await feed();
        if (waiting.size > 0) await setTimeout(POLL_MS);
        // Some hosted servers refuse to list their clients; the hint is then left out.
        if (++polls === LONELY_MS / POLL_MS && (await queue.getWorkersCount().catch(() => 1)) === 0) {
          onNote(`Waiting for a worker. Start one with: datamarket worker --queue ${addressOf(url)}`);
        }
      } while (waiting.size > 0 && !signal?.aborted);
    } finally {
      await queue.close().catch(() => undefined);
      connection.disconnect();
    }
  };
}
