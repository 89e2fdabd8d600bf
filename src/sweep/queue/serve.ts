import { mkdtempSync, readFileSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Worker } from 'bullmq';
import type { Redis } from 'ioredis';
import { checkTimeLimit, type TimeLimitOptions } from '../../lifecycle/time-limit.js';
import type { Reporting } from '../../scenario/types.js';
import { messageOf } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { VERSION } from '../../support/package.js';
import { plural } from '../../support/text.js';
import { shortPath } from '../../process/user-lines.js';
import { Pool, sharedStop, workerCount } from '../runners/pool.js';
import { addressOf, briefly, connect, noteEviction, redisProblem } from './connection.js';
import { deleteQueue, isQueueName, leaseOf, needOf, OPEN_QUEUES, PRESENCE_MS, WORKERS } from './keys.js';
import { hasModules, unwrap, zip, type Parcel, type Reply } from './parcel.js';

/** How often a worker says that it is there, and looks for sweeps that have come or gone. */
const LOOK_MS = 250;
/** A dead worker's run returns in seconds, where BullMQ's defaults take a minute and allow it only once. */
const RECOVERY = { lockDuration: 6000, stalledInterval: 1500, maxStalledCount: 20 };

export interface WorkerOptions extends Pick<Reporting, 'onNote'>, TimeLimitOptions {
  /** A redis:// URL. */
  readonly queue: string;
  /** Runs at a time. Default: one for each core. */
  readonly workers?: number;
  /** Run the code of scenarios and plug-ins that comes from the queue, with this process's rights. */
  readonly allowCode?: boolean;
  /** Stops the worker. Its unfinished runs go to other workers. */
  readonly signal?: AbortSignal;
}

export async function serve(options: WorkerOptions): Promise<void> {
  const { queue: url, allowCode, signal, onNote } = options;
  const concurrency = workerCount(options.workers);
  checkTimeLimit(options.timeLimit);
  const redis = await connect(url, 'worker');
  await noteEviction(redis, url, onNote);
  let isLost = false;
  redis.on('ready', () => (isLost = false));
  redis.on('reconnecting', () => {
    if (!isLost) onNote?.(`Lost ${addressOf(url)}; trying again until it is back.`);
    isLost = true;
  });
  onNote?.(
    `Serving ${addressOf(url)}, ${plural(concurrency, 'run')} at a time${allowCode ? ', scenario code allowed' : ''}.`,
  );

  const server = new Server(redis, concurrency, options);
  let looking: Promise<void> | undefined;
  // A look lasts as long as Redis is away, and must not keep the worker from stopping.
  while (!signal?.aborted) {
    looking ??= server.look().finally(() => (looking = undefined));
    await setTimeout(LOOK_MS, undefined, { signal }).catch(() => undefined);
  }
  await server.close();
  redis.disconnect();
}

/** One queue that is being served. */
interface Served {
  readonly worker: Worker<Parcel, Reply>;
  readonly stop: AbortController;
  readonly runs: Set<Promise<Reply>>;
}

class Server {
  readonly #served = new Map<string, Served>();
  readonly #pool: Pool;
  #isClosed = false;
  #lastProblem = '';

  constructor(
    private readonly redis: Redis,
    private readonly concurrency: number,
    private readonly options: WorkerOptions,
  ) {
    this.#pool = new Pool(concurrency);
  }

  async look(): Promise<void> {
    const { redis } = this;
    const { allowCode, queue: url, onNote } = this.options;
    try {
      const listed = (await redis.smembers(OPEN_QUEUES)).filter(isQueueName);
      for (const name of new Set([...listed, ...this.#served.keys()])) {
        if (!(await redis.exists(leaseOf(name)))) {
          await this.#leave(name);
          if (!(await redis.exists(leaseOf(name)))) await deleteQueue(redis, name);
        } else if (!this.#served.has(name) && (allowCode || needOf(name) === 'plain')) this.#join(name);
      }
      for (const key of [WORKERS.any, WORKERS.plain, ...(allowCode ? [WORKERS.code] : [])]) {
        await redis.set(key, VERSION, 'PX', PRESENCE_MS);
      }
    } catch (error) {
      const problem = redisProblem(url, error).message;
      if (problem !== this.#lastProblem && !this.#isClosed) onNote?.(problem);
      this.#lastProblem = problem;
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await Promise.all([...this.#served.keys()].map((name) => this.#leave(name)));
    await this.#pool.close();
  }

  #join(name: string): void {
    if (this.#isClosed) return;
    const stop = sharedStop();
    const runs = new Set<Promise<Reply>>();
    const process = async ({ data }: { data: Parcel }) => {
      this.options.onNote?.(`Running ${data.job.id} of ${data.job.spec.name}.`);
      const run = this.#play(data, stop.signal);
      runs.add(run);
      const reply = await run;
      runs.delete(run);
      // A run that this worker cut short has not failed. Its lock lapses, and another worker takes it.
      return stop.signal.aborted ? new Promise<Reply>(() => undefined) : reply;
    };
    const { redis: connection, concurrency } = this;
    const worker = new Worker<Parcel, Reply>(name, process, {
      connection,
      concurrency,
      skipVersionCheck: true,
      ...RECOVERY,
    });
    worker.on('error', () => undefined);
    this.#served.set(name, { worker, stop, runs });
  }

  async #leave(name: string): Promise<void> {
    const served = this.#served.get(name);
    if (!served) return;
    served.stop.abort();
    await Promise.all([briefly(served.worker.close(true)), ...served.runs]);
    this.#served.delete(name);
  }

  async #play(parcel: Parcel, signal: AbortSignal): Promise<Reply> {
    const { allowCode, timeLimit: ownLimit = Infinity } = this.options;
    const refuse = (error: string) => ({ outcome: { error } });
    // Whoever can write to Redis can put any job into any queue.
    if (!allowCode && hasModules(parcel.job.sources))
      return refuse('this run has code, and its worker has no --allow-code.');
    let root: string | undefined;
    try {
      root = realpathSync(mkdtempSync(join(tmpdir(), 'datamarket-')));
      const job = await unwrap(parcel, root);
      const timeLimit = Math.min(job.timeLimit ?? Infinity, ownLimit);
      const outcome = await this.#pool.run(
        { ...job, timeLimit: timeLimit < Infinity ? timeLimit : undefined },
        signal,
      );
      if ('error' in outcome) return refuse(asSubmitted(outcome.error, root));
      if (job.log === undefined) return { outcome };
      if (statSync(job.log).size <= LIMITS.queuedLogBytes)
        return { outcome, log: zip(readFileSync(job.log)) };
      return refuse('its log is over 256 MB, too large for the queue. Drop --logs, or use --workers.');
    } catch (error) {
      return refuse(asSubmitted(messageOf(error), root));
    } finally {
      if (root !== undefined) rmSync(root, { recursive: true, force: true });
    }
  }
}

/** A message with the submitter's own paths in place of the copies'. */
function asSubmitted(message: string, root: string | undefined): string {
  if (root === undefined) return message;
  const copies = join(root, 'files');
  return message.replaceAll(copies, '').replaceAll(shortPath(copies), '');
}
