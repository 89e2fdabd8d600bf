import { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import type { Job } from '../job.js';
import { deleteQueue, LEASE_MS, leaseOf, OPEN_QUEUES } from './keys.js';
import type { Parcel, Reply } from './parcel.js';

/** One queue of a sweep, as its submitter sees it. A job's id is its run's, so none is ever there twice. */
export class SweepQueue {
  /** The runs that have been handed in and have no outcome yet. */
  readonly waiting = new Map<string, { readonly parcel: Parcel; readonly bytes: number }>();
  readonly #queue: Queue<Parcel, Reply>;

  constructor(
    readonly name: string,
    private readonly redis: Redis,
  ) {
    this.#queue = new Queue<Parcel, Reply>(name, { connection: redis, skipVersionCheck: true });
    this.#queue.on('error', () => undefined);
  }

  async renewLease(): Promise<void> {
    await this.redis.set(leaseOf(this.name), '', 'PX', LEASE_MS);
    await this.redis.sadd(OPEN_QUEUES, this.name);
  }

  async add(parcel: Parcel, bytes: number): Promise<void> {
    this.waiting.set(parcel.job.id, { parcel, bytes });
    await this.#queue.add('run', parcel, { jobId: parcel.job.id });
  }

  /** Adds again whatever Redis has lost, in a restart or by eviction. */
  async addLost(): Promise<void> {
    const known = new Set(await this.#queue.getRanges(['waiting', 'active', 'completed', 'failed'], 0, -1));
    for (const [id, { parcel }] of this.waiting) {
      if (known.has(id)) continue;
      // The job's data may be left without its place in line, and would pass for a duplicate.
      await this.redis.del(this.#queue.toKey(id));
      await this.#queue.add('run', parcel, { jobId: id });
    }
  }

  /** The replies that have come. Each leaves Redis only once the caller has dealt with it. */
  async *finished(): AsyncGenerator<[Job, Reply]> {
    const ids = await this.#queue.getRanges(['completed', 'failed'], 0, -1);
    for (const id of ids) {
      const job = this.waiting.get(id)?.parcel.job;
      const queued = await this.#queue.getJob(id);
      // A job whose data was evicted before it ran has failed through no fault of its own. It counts as lost.
      if (job && queued?.data.job) {
        const reply = (queued.returnvalue as Reply | null) ?? { outcome: { error: queued.failedReason } };
        yield [job, reply];
        this.waiting.delete(id);
      }
      await this.#queue.remove(id);
    }
    // BullMQ keeps a copy of every reply among its events.
    if (ids.length > 0) await this.redis.del(this.#queue.toKey('events'));
  }

  /** Leaves nothing of this queue in Redis. Its workers then drop the runs that they have. */
  async withdraw(): Promise<void> {
    await this.redis.del(leaseOf(this.name));
    await deleteQueue(this.redis, this.name);
  }

  close(): Promise<void> {
    return this.#queue.close();
  }
}
