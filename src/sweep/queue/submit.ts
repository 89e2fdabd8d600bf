import { setTimeout } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { sum } from '../../market/weights.js';
import { writeWhole } from '../../support/files.js';
import { MEGABYTE } from '../../support/limits.js';
import { VERSION } from '../../support/package.js';
import type { Design } from '../design.js';
import type { Executor, Job, Outcome } from '../job.js';
import { addressOf, briefly, connect, noteEviction, redisProblem } from './connection.js';
import { needOf, queueName, WORKERS, type Need } from './keys.js';
import { hasModules, Packer, unzip } from './parcel.js';
import { SweepQueue } from './sweep-queue.js';

/** Jobs are fed in as others finish, so that a queue holds at most about this much of a sweep. */
const AHEAD = { jobs: 1000, bytes: 256 * MEGABYTE };
const POLL_MS = 100;
/** How often the lease is renewed, lost jobs are looked for, and the workers are counted. */
const UPKEEP_MS = 1000;
/** After this long without a worker for a queue, the user is told. */
const LONELY_MS = 3000;
/** After this long with only workers that cannot take a queue's runs, those runs fail. */
const HOPELESS_MS = 15_000;

/** Fails early if the queue cannot be reached, or the sweep's files cannot travel. Gives an owner's executor. */
export async function openQueue(
  url: string,
  { cells }: Design,
  onNote: (note: string) => void,
): Promise<(owner: string) => Executor> {
  const packer = new Packer();
  for (const { scenario } of cells) packer.add(scenario.sources);
  const trial = await connect(url, 'submitter');
  await noteEviction(trial, url, onNote);
  trial.disconnect();

  return (owner) => async (jobs, onOutcome, signal) => {
    const redis = await connect(url, 'submitter');
    redis.on('reconnecting', () => onNote(`Lost ${addressOf(url)}; trying again for a while.`));
    const submission = new Submission({ url, redis, owner, packer, jobs, onOutcome, onNote });
    try {
      await untilAborted(submission.run(), signal);
    } finally {
      await submission.withdraw();
      redis.disconnect();
    }
  };
}

async function untilAborted(work: Promise<void>, signal: AbortSignal | undefined): Promise<void> {
  let stop = () => {};
  const aborted = new Promise<void>((resolve) => (stop = resolve));
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  await Promise.race([work, aborted]).finally(() => signal?.removeEventListener('abort', stop));
}

interface Parts {
  readonly url: string;
  readonly redis: Redis;
  readonly owner: string;
  readonly packer: Packer;
  readonly jobs: Iterator<Job>;
  readonly onOutcome: (job: Job, outcome: Outcome) => void;
  readonly onNote: (note: string) => void;
}

/** Runs a sweep's jobs on whatever workers serve the queue. */
class Submission {
  readonly #queues = new Map<Need, SweepQueue>();
  /** Since when a kind of run has had no worker, and since when it has had only unfit ones. */
  readonly #unserved = new Map<Need, { since: number; unfitSince?: number }>();
  /** Why runs of a kind fail without being sent. */
  readonly #refusals = new Map<Need, string>();
  #isOver = false;
  #upkeepDue = 0;
  #running: Promise<void> = Promise.resolve();

  constructor(private readonly parts: Parts) {}

  run(): Promise<void> {
    this.#running = this.#loop();
    return this.#running;
  }

  async withdraw(): Promise<void> {
    this.#isOver = true;
    // A request that is under way could bring keys back.
    await briefly(this.#running);
    for (const queue of this.#queues.values()) {
      await briefly(queue.withdraw());
      await briefly(queue.close());
    }
  }

  async #loop(): Promise<void> {
    while (!this.#isOver) {
      await this.#feed();
      if (this.#waiting.length === 0) return;
      await setTimeout(POLL_MS);
      for (const queue of this.#queues.values()) await this.#collect(queue);
      await this.#keepUp();
    }
  }

  get #waiting() {
    return [...this.#queues.values()].flatMap(({ waiting }) => [...waiting.values()]);
  }

  #ask<T>(request: Promise<T>): Promise<T> {
    return request.catch((error: unknown) => Promise.reject(redisProblem(this.parts.url, error)));
  }

  async #feed(): Promise<void> {
    const { jobs, packer, onOutcome } = this.parts;
    let count = this.#waiting.length;
    let held = sum(this.#waiting.map(({ bytes }) => bytes));
    while (count < AHEAD.jobs && held < AHEAD.bytes && !this.#isOver) {
      const next = jobs.next();
      if (next.done) return;
      const need = hasModules(next.value.sources) ? 'code' : 'plain';
      const refusal = this.#refusals.get(need);
      if (refusal !== undefined) {
        onOutcome(next.value, { error: refusal });
        continue;
      }
      const parcel = packer.wrap(next.value);
      const bytes = JSON.stringify(parcel).length;
      await this.#ask((await this.#queueFor(need)).add(parcel, bytes));
      count++;
      held += bytes;
      await this.#keepUp();
    }
  }

  async #queueFor(need: Need): Promise<SweepQueue> {
    const known = this.#queues.get(need);
    if (known) return known;
    const queue = new SweepQueue(queueName(this.parts.owner, need), this.parts.redis);
    this.#queues.set(need, queue);
    await this.#ask(queue.renewLease());
    return queue;
  }

  async #collect(queue: SweepQueue): Promise<void> {
    const replies = queue.finished();
    while (!this.#isOver) {
      const next = await this.#ask(replies.next());
      if (next.done || this.#isOver) return;
      const [job, { outcome, log }] = next.value;
      if (job.log !== undefined && log) writeWhole(job.log, unzip(log));
      this.parts.onOutcome(job, outcome);
    }
  }

  async #keepUp(): Promise<void> {
    if (performance.now() < this.#upkeepDue) return;
    this.#upkeepDue = performance.now() + UPKEEP_MS;
    for (const queue of this.#queues.values()) {
      if (queue.waiting.size === 0 || this.#isOver) continue;
      await this.#ask(queue.renewLease());
      await this.#ask(queue.addLost());
      await this.#lookForWorkers(queue);
    }
  }

  async #lookForWorkers(queue: SweepQueue): Promise<void> {
    const { redis, url, onNote, onOutcome } = this.parts;
    const need = needOf(queue.name);
    const [fit, ofThisRelease, release] = await this.#ask(
      redis.mget(WORKERS[need], WORKERS.plain, WORKERS.any),
    );
    if (fit !== null) return void this.#unserved.delete(need);
    const now = performance.now();
    const { since = now, unfitSince = now } = this.#unserved.get(need) ?? {};
    this.#unserved.set(need, { since, unfitSince: release === null ? undefined : unfitSince });
    if (now - since < LONELY_MS) return;
    if (release === null) {
      const flag = need === 'code' ? ' --allow-code' : '';
      return onNote(
        `Waiting for a worker of datamarket ${VERSION}. Start one with: datamarket worker --queue ${addressOf(url)}${flag}`,
      );
    }
    const problem =
      ofThisRelease === null
        ? `the workers have datamarket ${release}, and this is ${VERSION}. Install the same on both.`
        : 'it has code, and no worker runs code. If you trust all who can write to the queue, start one with --allow-code.';
    if (now - unfitSince < HOPELESS_MS) return onNote(`A run is waiting: ${problem}`);
    this.#refusals.set(need, problem);
    for (const { parcel } of queue.waiting.values())
      if (!this.#isOver) onOutcome(parcel.job, { error: problem });
    queue.waiting.clear();
    await this.#ask(queue.withdraw());
  }
}
