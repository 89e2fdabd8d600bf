import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, stress, sweep } from '../../../src/index.js';
import { cli } from '../../support/cli.js';
import { file, folder, market, misbehaving, quiet, table } from '../../support/index.js';
import { spawned } from '../../support/processes.js';

test('whatever plug-ins do, each fails by name, the other runs finish, and nothing is left locked', () => {
  const deeds = {
    exits: ['process.exit(0)', /^round 50: .*process\.exit\(0\) was called.*exits\.mjs:6/],
    'hides-exit': ['try { process.exit(0) } catch {}', /process\.exit\(0\) was called/],
    rejects: [
      'Promise.reject(new Error("upload failed"))',
      /nothing handled it: upload failed \(at rejects\.mjs:6\)/,
    ],
    'throws-late': [
      'setTimeout(() => { throw new Error("late") })',
      /outside the rounds: late \(at throws-late\.mjs:6\)/,
    ],
    kills: ['process.kill(process.pid, "SIGKILL")', /killed by SIGKILL/],
    aborts: ['process.abort()', /killed by SIGABRT/],
  };
  const modules = {
    ...Object.fromEntries(
      Object.entries(deeds).map(([name, [deed]]) => [`${name}.mjs`, misbehaving(name, deed)]),
    ),
    'leaves-timer.mjs': misbehaving('leaves-timer', 'setInterval(() => {}, 1000)'),
    'throws-unseen.mjs': misbehaving(
      'throws-unseen',
      'setTimeout(() => { throw new Error("unseen") }, 200).unref()',
    ),
  };
  const cwd = folder(modules);
  const learners = [...Object.keys(modules), 'ucb'].join();
  const swept = spawned(
    [
      'sweep',
      'flip',
      '--learner',
      learners,
      '--rounds',
      '50',
      '--seeds',
      '2',
      '--logs',
      '--out',
      'out',
      '--json',
    ],
    cwd,
  );
  const { runs, failures } = swept.json();
  expect(swept.status).toBe(1);
  expect(failures.map(({ learner, error }) => [learner, error])).toEqual(
    Object.entries(deeds).flatMap(([name, [, message]]) =>
      Array(2).fill([name, expect.stringMatching(message)]),
    ),
  );
  expect(runs).toHaveLength(6);
  expect(readdirSync(join(cwd, 'out'), { recursive: true }).filter((name) => /lock|tmp/.test(name))).toEqual(
    [],
  );
});

test.each([
  ['its heap', 'for (const kept = []; ; ) kept.push(new Array(1e7).fill(1));'],
  ['buffers', 'for (const kept = []; ; ) kept.push(Buffer.alloc(1e8, 1));'],
])('a plug-in that fills %s fails alone', (_, deed) => {
  const cwd = folder({ 'leaks.mjs': misbehaving('leaks', deed) });
  const { status, stdout, stderr } = spawned(
    ['sweep', 'flip', '--learner', 'leaks.mjs,ucb', '--rounds', '99', '--seeds', '1'],
    cwd,
  );
  expect([status, stdout]).toEqual([1, expect.stringContaining('1 run finished, 1 failed')]);
  expect(stderr).toMatch(/^Run c1-r1 failed: it ran out of memory/);
});

test('a time limit ends an endless run, and so does the command that repeats it', () => {
  const cwd = folder({ 'loops.mjs': misbehaving('loops', 'for (;;);') });
  const args = [
    'sweep',
    'flip',
    '--learner',
    'loops.mjs,ucb',
    '--rounds',
    '99',
    '--seeds',
    '1',
    '--time-limit',
    '1',
    '--json',
  ];
  const { runs, failures } = spawned(args, cwd).json();
  expect([runs.length, failures[0].error]).toEqual([1, expect.stringContaining('time limit of 1 s')]);
  expect(spawned(failures[0].command.split(' ').slice(1), cwd)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('round 50: the run passed its time limit'),
  });
});

test('a timer of an earlier run, which no check can see, does not fail the next', async () => {
  // Each run arms the timer of the next, in a place that outlives the module.
  const deed =
    'if (Math.armed) setTimeout(() => { throw new Error("left over") }).unref(); Math.armed = true';
  const learners = [file('mine.mjs', misbehaving('mine', deed))];
  expect(await sweep('flip', { learners, rounds: [99], seeds: 3, workers: 1, out: folder() })).toMatchObject({
    complete: true,
  });
});

// Its first 100 buyers value the data at 0.3, and the rest at 0.9, if the count starts at 0.
const counting = (prelude, count) => `${prelude}
  // Buyers await a price.
  export default {
    market: { types: ${JSON.stringify([table('a', [1, 0.3]), table('b', [1, 0.9])])} },
    *buyers() { for (;;) yield ${count}++ < 100 ? 'a' : 'b'; },
    learner: 'greedy', rounds: 200, seed: 1,
  };`;
const states = {
  'state.mjs': 'export const state = { count: 0 };',
  'state.cjs': 'module.exports = { count: 0 };',
  'state.json': '{ "count": 0 }',
  'node_modules/state/index.js': 'module.exports = { count: 0 };',
};
const REQUIRE = "import { createRequire } from 'node:module'; const need = createRequire(import.meta.url);";

test.each([
  ['an ES module', "import { state } from './state.mjs';", 'state.count'],
  ['CommonJS', "import state from './state.cjs';", 'state.count'],
  ['JSON', "import state from './state.json' with { type: 'json' };", 'state.count'],
  ['a package', "import state from 'state';", 'state.count'],
  ['a file that is required late', REQUIRE, "need('./state.cjs').count"],
  ['a global', 'globalThis.count ??= 0;', 'globalThis.count'],
])('state in %s does not pass from one run of a sweep to the next', async (_, prelude, count) => {
  const cwd = folder({ ...states, 's.mjs': counting(prelude, count) });
  const { runs } = await sweep(join(cwd, 's.mjs'), { seeds: 3, workers: 1, out: folder() });
  expect(runs.map(({ types }) => types[0].arrivals)).toEqual([100, 100, 100]);
});

test("nor to the oracle's run from its look ahead, or between the runs of stress", async () => {
  const cwd = folder({
    ...states,
    's.mjs': counting("import { state } from './state.mjs';", 'state.count'),
    'mine.mjs': `let posts = 0;
      export default { name: 'mine', create: () => ({ post: () => [{ upTo: 10, price: ++posts > 50 ? 1 : 0.2 }], observe() {} }) };`,
  });
  expect((await run(join(cwd, 's.mjs'), { ...quiet, learner: 'oracle' }).summary).types[0].arrivals).toBe(
    100,
  );
  const learner = join(cwd, 'mine.mjs');
  const { scenario, confirmations } = await stress(
    { market },
    { learner, rounds: 100, tries: 3, out: join(cwd, 'worst.yaml') },
  );
  expect((await run(scenario, { ...quiet, learner }).summary).regret).toBeCloseTo(confirmations[0].regret, 9);
});

test("what a plug-in does to JavaScript itself never reaches another learner's runs", async () => {
  const learners = [file('mine.mjs', misbehaving('mine', 'Math.sqrt = () => 0')), 'ucb'];
  const options = { rounds: [2000], seeds: 2, workers: 1 };
  const { runs } = await sweep({ market }, { ...options, learners, out: folder() });
  const alone = await sweep({ market }, { ...options, learners: ['ucb'], out: folder() });
  expect(runs.slice(2).map(({ revenue }) => revenue)).toEqual(alone.runs.map(({ revenue }) => revenue));
});

test('a parameter that is called "file" tells sweeps apart', async () => {
  const out = folder();
  const sweepOf = (name) => sweep({ market, params: { file: name } }, { rounds: [1], seeds: 1, out });
  await sweepOf('a');
  await expect(sweepOf('b')).rejects.toThrow('a different sweep');
});

const priced = (prelude) =>
  `${prelude} export default { name: 'mine', create: () => ({ post: () => [{ upTo: 10000, price }], observe() {} }) };`;

test.each([
  ['an alias', "import price from '#price';", 'price.cjs'],
  ['a package', "import price from 'price';", 'node_modules/price/inner.js'],
  ['createRequire', `${REQUIRE} const price = need('./price.cjs');`, 'price.cjs'],
  [
    'a computed name',
    "const name = 'price'; const price = (await import(`./${name}.cjs`)).default;",
    'price.cjs',
  ],
])('a file that is reached through %s counts as code that may change', async (_, prelude, edited) => {
  const cwd = folder({
    'package.json': '{ "imports": { "#price": "./price.cjs" } }',
    'node_modules/price/index.js': 'module.exports = require("./inner.js");',
    [edited]: 'module.exports = 0.1;',
    'mine.mjs': priced(prelude),
  });
  const swept = async () =>
    (
      await cli(['sweep', 'flip', '--learner', 'mine.mjs', '--rounds', '10', '--seeds', '1', '--json'], cwd)
    ).json();
  expect((await swept()).runs[0].revenue).toBeCloseTo(1, 12);
  writeFileSync(join(cwd, 'package.json'), '{ "name": "renamed", "imports": { "#price": "./price.cjs" } }');
  expect((await swept()).skipped).toBe(1);
  writeFileSync(join(cwd, edited), 'module.exports = 0.2;');
  expect((await swept()).runs[0].revenue).toBeCloseTo(2, 12);
});

test('a module that is edited during a sweep does not reach its runs', async () => {
  const learner = file('mine.mjs', priced('let price = 0.1;'));
  const onProgress = () => appendFileSync(learner, '\nprice = 0.2;');
  const { runs } = await sweep('flip', {
    learners: [learner],
    rounds: [1],
    seeds: 3,
    workers: 1,
    out: folder(),
    onProgress,
  });
  expect(runs.map(({ revenue }) => revenue)).toEqual([0.1, 0.1, 0.1]);
});

test('what is set on a plug-in is used by every run, and logged', async () => {
  const learner = file(
    'priced.mjs',
    `export default { name: 'priced', price: 0.1, create() { return { post: () => [{ upTo: 10000, price: this.price }], observe() {} }; } };`,
  );
  const { runs } = await sweep('flip', {
    learners: [learner],
    rounds: [1],
    set: { 'learner.price': [0.125, 0.25] },
    seeds: 1,
    logs: true,
    out: folder(),
  });
  expect(runs.map(({ revenue }) => revenue)).toEqual([0.125, 0.25]);
  expect((await cli(['replay', runs[1].log, '--verify', '--plug-in', learner])).status).toBe(0);
});

test('a sweep that was aborted in the middle of its logs continues in the same process', async () => {
  const stop = new AbortController();
  const options = { rounds: [2e5], seeds: 8, logs: true, out: folder() };
  const onProgress = ({ task, done }) => task === 'runs' && done === 1 && stop.abort();
  expect(await sweep({ market }, { ...options, signal: stop.signal, onProgress })).toMatchObject({
    complete: false,
    failures: [],
  });
  expect(await sweep({ market }, options)).toMatchObject({ complete: true, skipped: 1 });
});

test('a valuation function may differ in its last digits, as it does between versions of Node, but no more', async () => {
  const out = folder();
  const sweepOf = (factor) =>
    sweep(
      { market: { size: 50, types: [{ name: 'a', valuation: (n) => (factor * n ** 0.3) / 4 }] } },
      { rounds: [5], seeds: 1, out },
    );
  await sweepOf(1);
  expect((await sweepOf(1 + 2 ** -51)).skipped).toBe(1);
  await expect(sweepOf(1 + 1e-7)).rejects.toThrow('a different sweep');
});
