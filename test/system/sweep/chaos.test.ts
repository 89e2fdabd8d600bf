import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { randomStream } from '../../../src/support/random.js';
import { cli } from '../../support/cli.js';
import { folder, market, tables } from '../../support/index.js';
import { start } from '../../support/processes.js';
import { redisServer, startRedis } from '../../support/redis.js';

// The seed chooses the victims and the delays. Where in its work each victim then is, is up to the machine.
const KILLS = Number(process.env.CHAOS_KILLS ?? 6);
const SEED = process.env.FUZZ_SEED ?? 1;
const LONGEST_CALM_MS = 1500;
const MS_PER_KILL = 30_000;

const files = {
  'scenario.json': JSON.stringify({ market, buyers: { kind: 'drift', from: [3, 1, 0], to: [0, 1, 3] } }),
  'count.cjs': 'let count = 0; exports.next = () => ++count;',
  'mine.mjs': `import { next } from './count.cjs';
    export default { name: 'mine', create: ({ candidates }) => ({ post: () => candidates[(next() >> 10) % 3], observe() {} }) };`,
};
const args = [
  'sweep',
  'scenario.json',
  '--learner',
  'hedge,mine.mjs',
  '--rounds',
  '3e5',
  '--seeds',
  '10',
  '--logs',
];

function childrenOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean).map(Number);
  } catch {
    return [];
  }
}

function contentsOf(out) {
  const names = readdirSync(out, { recursive: true }).sort();
  const logs = names
    .filter((name) => name.endsWith('.jsonl'))
    .map((name) => readFileSync(join(out, name), 'utf8'));
  return JSON.stringify([tables(out), names, logs]);
}

// One folder for both tests, since logs name their modules by path.
const cwd = folder(files);
let calmContents;

async function contentsOfCalmSweep() {
  await cli([...args, '--out', 'calm'], cwd);
  return contentsOf(join(cwd, 'calm'));
}

/** Repeats the sweep's command until it succeeds, into one folder after another, while victims are killed. */
async function endure(kills, victims, flags) {
  calmContents ??= await contentsOfCalmSweep();
  const random = randomStream(SEED, flags.length).next;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const counts = {};
  let left = kills;
  let sweeps = 0;
  while (left > 0) {
    const out = folder();
    sweeps++;
    for (let status; status !== 0;) {
      const submitter = start([...args, '--out', out, ...flags], cwd);
      const isOver = submitter.ended.then(() => true);
      const wasCalm = left === 0;
      while (left > 0 && !(await Promise.race([isOver, setTimeout(random() * LONGEST_CALM_MS)]))) {
        // In turn, so that even a few kills meet every victim.
        const [name, kill] = Object.entries(victims)[left % Object.keys(victims).length];
        if ((await kill(submitter, pick)) === false) continue;
        counts[name] = (counts[name] ?? 0) + 1;
        left--;
      }
      status = await submitter.ended;
      if (wasCalm || status === 2) expect([status, submitter.stderr]).toEqual([0, expect.anything()]);
    }
    expect(contentsOf(out) === calmContents).toBe(true);
  }
  if (process.env.CHAOS_KILLS) process.stderr.write(`${sweeps} sweeps survived ${JSON.stringify(counts)}\n`);
}

/** False if there is none just now. */
function killChildOf(parent, pick) {
  try {
    return process.kill(pick(childrenOf(parent.child.pid)), 'SIGKILL');
  } catch {
    return false;
  }
}

async function killSubmitter({ child, ended }, pick) {
  child.kill(pick(['SIGKILL', 'SIGKILL', 'SIGINT']));
  await ended;
}

const listsChildren = existsSync(`/proc/${process.pid}/task/${process.pid}/children`);

test.skipIf(!listsChildren)(
  'a local sweep ends with the same folder whenever its runners or its submitter are killed',
  () => endure(Math.ceil(KILLS / 3), { runner: killChildOf, submitter: killSubmitter }, []),
  KILLS * MS_PER_KILL,
);

test.skipIf(!listsChildren || !redisServer)(
  'a queued sweep ends with the same folder whenever runners, workers, its submitter or Redis are killed',
  async () => {
    const redis = await startRedis();
    const startWorker = () => start(['worker', '--queue', redis.url, '--workers', '1', '--allow-code']);
    const workers = [];
    // A worker that starts just as Redis dies gives up, as it would on a wrong address.
    const keepWorker = async (slot) => {
      while (workers.length > slot) {
        workers[slot] = startWorker();
        await workers[slot].ended;
      }
    };
    workers.length = 2;
    const kept = [keepWorker(0), keepWorker(1)];
    const victims = {
      runner: (_, pick) => killChildOf(pick(workers), pick),
      worker: (_, pick) => pick(workers).child.kill(pick(['SIGKILL', 'SIGTERM'])),
      submitter: killSubmitter,
      async redis(_, pick) {
        await redis.kill();
        await setTimeout(pick([0, 300, 1500]));
        await redis.start();
      },
    };
    try {
      await endure(KILLS - Math.ceil(KILLS / 3), victims, ['--queue', redis.url]);
    } finally {
      for (const { child } of workers.splice(0)) child.kill('SIGKILL');
      await Promise.all([...kept, redis.kill()]);
    }
  },
  KILLS * MS_PER_KILL,
);
