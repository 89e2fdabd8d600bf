import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { folder, market } from '../support/index.js';

const home = folder({
  'package.json': '{ "type": "module" }',
  'use.ts': `
    import { defineArrivals, defineBehaviour, defineScenario, run, type Summary } from 'datamarket';
    import { filter, map } from 'rxjs';
    const started = run(defineScenario({ market: { size: 5, types: [{ name: 'a', valuation: (n) => n / 5 }] }, rounds: 3 }), { log: false });
    started.events.pipe(filter((event) => event.kind === 'sale'), map((sale) => sale.payment.toFixed(1))).subscribe(console.log);
    export const summary: Summary = await started.summary;
    // @ts-expect-error: there is no such learner
    defineScenario({ market: { curves: 'a.csv' }, learner: 'nope' });
    // @ts-expect-error: fixed needs its steps
    defineScenario({ market: { curves: 'a.csv' }, learner: 'fixed' });
    // @ts-expect-error: that is an option of ftpl
    defineScenario({ market: { curves: 'a.csv' }, learner: { kind: 'hedge', theta: 1 } });
    // @ts-expect-error: a cycle needs its pattern, however deep it sits
    defineScenario({ market: { curves: 'a.csv' }, buyers: { kind: 'phases', phases: [{ buyers: { kind: 'cycle' } }] } });
    const pattern = ['a'] as const;
    const seasons = defineArrivals({ name: 's', create: ({ types, params }) => (ticks) => ticks.pipe(map(({ round }) => types[round % params.period])) });
    defineScenario({
      market: { curves: 'a.csv' },
      params: { period: 2 },
      buyers: { kind: 'phases', phases: [{ share: 0.5, buyers: { kind: 'cycle', pattern } }, { rounds: 5, buyers: seasons }, { *buyers({ types }) { yield types[0]; } }] },
      behaviour: defineBehaviour({ name: 'b', create: () => (visits) => visits.pipe(map(({ choice }) => choice)) }),
      learner: { kind: 'tracking', window: 5 },
    });
    defineScenario({ market: { curves: 'a.csv' }, behaviour: { kind: 'noisy', spread: 0.1 }, learner: { kind: 'ucb' } });`,
});
const installed = join(home, 'node_modules/datamarket');
const node = (args, cwd) => execFileSync(process.execPath, args, { cwd, encoding: 'utf8' });
const datamarket = (args, cwd) =>
  JSON.parse(node([join(installed, 'dist/src/cli/main.js'), ...args, '--json'], cwd));

// What npm would pack, beside only the dependencies that the package declares. No network is needed.
beforeAll(() => {
  const { dependencies, files } = JSON.parse(readFileSync('package.json', 'utf8'));
  for (const path of [...files, 'package.json']) cpSync(path, join(installed, path), { recursive: true });
  for (const name of [...Object.keys(dependencies), '@types/node']) {
    mkdirSync(dirname(join(home, 'node_modules', name)), { recursive: true });
    symlinkSync(resolve('node_modules', name), join(home, 'node_modules', name));
  }
});

test('the library imports with its types', () => {
  node(
    [
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--types',
      'node',
      'use.ts',
    ],
    home,
  );
  expect(node(['use.js'], home)).toBe('0.0\n1.0\n1.0\n');
});

test('a bundled scenario runs', () =>
  expect(datamarket(['run', 'doubling', '--rounds', '100'], home).complete).toBe(true));

const body = `
  export default defineScenario({
    market: ${JSON.stringify(market)}, rounds: 100, seed: 1,
    *buyers({ types }) { for (;;) yield types[0]; },
    learner: defineLearner({ name: 'mine', create: ({ market }) => {
      let price = 0;
      of(PRICE).subscribe((value) => (price = value));
      return { post: () => [{ upTo: market.size, price }], observe() {} };
    } }),
  });`;
const imports = (own) =>
  `import { defineLearner, defineScenario } from 'datamarket'; import { of } from 'rxjs'; import { PRICE } from '${own}';`;
const requires = `const { defineLearner, defineScenario } = require('datamarket'); const { of } = require('rxjs'); const { PRICE } = require('./price.cjs');`;

test.each([
  ['no package.json', {}],
  ['an ES module folder', { 'package.json': '{ "type": "module" }' }],
  ['a CommonJS folder', { 'package.json': '{ "type": "commonjs" }' }],
])('modules run from %s, and their logs replay once it is gone', (_, extra) => {
  const scenarios = {
    's.ts': imports('./price.js') + body,
    's.mts': `${imports('./price')} await null; ${body}`,
    's.js': imports('./plain.mjs') + body,
    's.cjs': requires + body.replace('export default', 'module.exports ='),
  };
  const prices = {
    'price.ts': 'export const PRICE: number = 0.25;',
    'plain.mjs': 'export const PRICE = 0.25;',
    'price.cjs': 'exports.PRICE = 0.25;',
  };
  const cwd = folder({ ...extra, ...scenarios, ...prices });
  const logs = folder();
  const runs = Object.keys(scenarios).map((name) =>
    datamarket(['run', name, '--log', join(logs, name)], cwd),
  );
  expect(runs.map(({ revenue }) => revenue)).toEqual([25, 25, 25, 25]);
  rmSync(cwd, { recursive: true });
  expect(datamarket(['replay', runs[0].log], logs)).toEqual(runs[0]);
});

test('a plain install has at most 60 packages, and draws without those that were bundled', () => {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  const isInstalled = ([path, { dev, devOptional }]) => !dev && !devOptional && existsSync(resolve(path));
  expect(Object.entries(packages).filter(isInstalled).length).toBeLessThanOrEqual(60);
  datamarket(['plan', 'trap', '--out', 'plan.svg'], home);
  expect(readFileSync(join(home, 'plan.svg'), 'utf8')).toMatch(/^<svg.*<path/s);
});
