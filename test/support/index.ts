import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { lastValueFrom, toArray } from 'rxjs';
import { report, run } from '../../src/index.js';

/** A new folder that holds these files. */
export function folder(files = {}) {
  const root = mkdtempSync(join(process.env.TEST_ROOT, 'case-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

/** The path of a new file, which exists only if it is given content. */
export function file(name, content?) {
  return join(folder(content === undefined ? {} : { [name]: content }), name);
}

export async function until(condition) {
  for (let tries = 0; tries < 6000; tries++) {
    if (await condition()) return;
    await setTimeout(20);
  }
  throw new Error(`never true: ${condition}`);
}

export async function logOf(scenario, options = {}) {
  const log = file('run.jsonl');
  await run(scenario, { log, engine: 'table', ...options }).summary;
  return log;
}

/** What the page of a log or a sweep is drawn from. */
export async function reportData(path) {
  const { out } = await report(path, { force: true });
  return JSON.parse(/<script id="data"[^>]*>(.*?)<\/script>/.exec(readFileSync(out, 'utf8'))[1]);
}

/** The text of a sweep's three tables. */
export const tables = (out) =>
  ['runs.csv', 'curves.csv', 'results.json'].map((name) => readFileSync(join(out, name), 'utf8'));

/** A plug-in's module that posts the first candidate, and does `deed` in round 50. */
export const misbehaving = (name, deed, prelude = '') => `${prelude}
export default {
  name: '${name}',
  create: ({ candidates }) => ({
    post(round) {
      if (round === 50) { ${deed} }
      return candidates[0];
    },
    observe() {},
  }),
};`;

export const eventsOf = (run) => lastValueFrom(run.events.pipe(toArray()));

export const table = (name, ...points) => ({ name, valuation: { kind: 'table', points } });

/** Small enough to plan in no time, and some curves turn buyers away. */
export const market = {
  types: [
    table('low', [2, 0.2], [10, 0.25]),
    table('mid', [3, 0.4], [10, 0.55]),
    table('high', [2, 0.5], [10, 0.95]),
  ],
};

export const quiet = { log: false, engine: 'table' };

export const LEARNERS = [
  ...[
    'guarded',
    'adaptive',
    'ucb',
    'ftpl',
    'hedge',
    'thompson',
    'tracking',
    'greedy',
    'flat',
    'ucb1',
    'exp3',
  ],
  {
    kind: 'fixed',
    steps: [
      { upTo: 3, price: 0.3 },
      { upTo: 10, price: 0.6 },
    ],
  },
];
export const REFERENCES = ['oracle', 'full-information'];
export const ENGINES = ['xstate', 'table', 'direct'];
