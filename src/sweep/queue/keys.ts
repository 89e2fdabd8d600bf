import type { Redis } from 'ioredis';
import { VERSION } from '../../support/package.js';

// Each sweep has its own BullMQ queues, one for runs with code and one for the rest. Its submitter lists them
// and keeps a lease on each. Workers serve the listed queues that they are able to, and whoever finds a lease
// gone deletes that queue, so that nothing stays in Redis. Another release could give other results, so the
// release is part of every name.

const PREFIX = `datamarket:${VERSION}`;
const SCAN_BATCH = 1000;

/** A submitter that is silent for this long has left. */
export const LEASE_MS = 30_000;
/** A worker that is silent for this long is taken to be gone. */
export const PRESENCE_MS = 3000;

/** The set of queues that have a submitter. */
export const OPEN_QUEUES = `${PREFIX}:queues`;

/** Keys that exist while there is a worker of any release, one of this release, and one that also runs code. */
export const WORKERS = {
  any: 'datamarket:workers',
  plain: `${PREFIX}:workers`,
  code: `${PREFIX}:workers:code`,
};

export type Need = 'plain' | 'code';

export function queueName(owner: string, need: Need): string {
  return `datamarket-${VERSION}-${owner}-${need}`;
}

export function needOf(queue: string): Need {
  return queue.endsWith('-plain') ? 'plain' : 'code';
}

/** Whether a name from the list is one that `queueName` gives. No other may be used to delete keys. */
export function isQueueName(name: string): boolean {
  return /^datamarket-[\w.+-]+-(plain|code)$/.test(name);
}

export function leaseOf(queue: string): string {
  return `${PREFIX}:lease:${queue}`;
}

/** Deletes a queue with all its jobs. BullMQ's `obliterate` writes first, which a full Redis refuses. */
export async function deleteQueue(redis: Redis, queue: string): Promise<void> {
  for await (const keys of redis.scanStream({ match: `bull:${queue}:*`, count: SCAN_BATCH }) as AsyncIterable<
    string[]
  >) {
    if (keys.length > 0) await redis.unlink(keys);
  }
  await redis.srem(OPEN_QUEUES, queue);
}
