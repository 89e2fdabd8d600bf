import { execFileSync } from 'node:child_process';
import {
  appendFileSync,
  cpSync,
  writeFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from 'node:fs';
import { delimiter, dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { check, plan, run } from '../../src/index.js';
import { file, folder, market } from '../support/index.js';
import { CLI } from '../support/processes.js';

const TSC = resolve('node_modules/typescript/bin/tsc');
const pages = [
  'README.md',
  ...readdirSync('docs', { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name)),
];

function blocksOf(page) {
  const matches = readFileSync(page, 'utf8').matchAll(/^```(\w+)(?: (?:file|append)=(\S+))?\n([^]*?)^```/gm);
  return [...matches].map(([, language, name, code]) => ({ language, name, code }));
}

function install(cwd) {
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(resolve('.'), join(cwd, 'node_modules/datamarket'));
  for (const name of ['rxjs', 'vitest', '@types'])
    symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
}

function typeCheck(cwd, ...files) {
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--types', 'node', '--skipLibCheck'];
  execFileSync(process.execPath, [TSC, ...flags, ...files], { cwd });
}

/** Saves a page's files in a new folder, and runs its commands there. */
function follow(page, prepare = (cwd) => cwd) {
  const blocks = blocksOf(page);
  const cwd = folder(
    Object.fromEntries(blocks.filter(({ name }) => name).map(({ name, code }) => [name, code])),
  );
  const bin = folder();
  symlinkSync(CLI, join(bin, 'datamarket'));
  prepare(cwd);
  const script = blocks
    .flatMap(({ language, code }) => (language === 'sh' && !code.startsWith('npm ') ? code : []))
    .join('');
  const env = { ...process.env, PATH: `${bin}${delimiter}${process.env.PATH}` };
  return { cwd, output: execFileSync('sh', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' }) };
}

function revenuesIn(output) {
  return [...output.matchAll(/Revenue +([\d,.]+)/g)].map(([, total]) => Number(total.replaceAll(',', '')));
}

test('the tutorial works with nothing installed, and its TypeScript checks', () => {
  const { cwd, output } = follow('docs/tutorials/first-market.md');
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['rush.html', 'worst.yaml', 'compared']));
  expect(output).toMatch(/earns 0.375000 per buyer[^]*single price +0.300000[^]*Regret +-\d[^]*guarded won/);
  const [replayed, stressed] = [...output.matchAll(/lately earned ([\d.]+)%/g)].map(([, share]) =>
    Number(share),
  );
  expect([replayed > 100, stressed < 50]).toEqual([true, true]);
  install(cwd);
  typeCheck(cwd, 'rush.ts', 'lately.ts');
});

test("the library's example runs", () =>
  expect(follow('docs/reference/library.md', install).output).toMatch(/\[ '.+', '.+', '.+' \]/));

test('the example of own buyers runs, and its TypeScript checks', () => {
  const { cwd, output } = follow('docs/guides/buyers.md');
  expect(output.match(/behaviour is "capped"/g)).toHaveLength(3);
  install(cwd);
  typeCheck(cwd, 'shop.ts');
});

test('a built-in of each kind takes its own file and one line', () => {
  const cwd = folder();
  for (const path of ['src', 'agents', 'scenarios', 'package.json', 'tsconfig.json'])
    cpSync(path, join(cwd, path), { recursive: true });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  for (const { name, code } of blocksOf('docs/development.md'))
    if (name) appendFileSync(join(cwd, name), code);
  const scenario = {
    market,
    rounds: 4,
    learner: { kind: 'steady', price: 0.75 },
    buyers: { kind: 'only', type: 'low' },
    behaviour: { kind: 'frugal', limit: 0.8 },
  };
  writeFileSync(
    join(cwd, 'src/use.ts'),
    `import { list, run } from './index.js';
     const { revenue } = await run(${JSON.stringify(scenario)}, { log: false }).summary;
     console.log(revenue, JSON.stringify(list()));`,
  );
  execFileSync(process.execPath, [TSC, '--declaration', 'false'], { cwd });
  expect(execFileSync(process.execPath, ['dist/src/use.js'], { cwd, encoding: 'utf8' })).toMatch(
    /^3 .*"steady".*"only".*"frugal"/,
  );
});

test('the example scenario is valid, also with the example of buyers', async () => {
  const [scenario, buyers] = blocksOf('docs/reference/scenarios.md').map(({ code }) => code);
  expect((await check(file('example.yaml', scenario))).types).toHaveLength(3);
  expect((await check(file('example.yaml', scenario.replace(/^buyers.*\n/m, buyers)))).buyers).toBe('phases');
});

test('every link leads to a file, and to a heading in it', () => {
  const anchors = (page) =>
    [...readFileSync(page, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g)]
      .map(([, path, anchor]) => [path ? join(dirname(page), path) : page, anchor])
      .filter(([target, anchor]) => !existsSync(target) || (anchor && !anchors(target).includes(anchor))),
  );
  expect(broken).toEqual([]);
});

test('the examples of pricing run', () => {
  const { cwd, output } = follow('docs/guides/pricing.md');
  expect(readFileSync(join(cwd, 'list.csv'), 'utf8')).toMatch(/^upTo,price\n(\d+00,\d+0\n){1,2}$/);
  expect(output).toContain('is told no valuations');
});

test('the second tutorial finds what it says it finds, and its TypeScript checks', () => {
  const { cwd, output } = follow('docs/tutorials/experiments.md');
  expect(output).toContain('15 runs finished, 6 of them earlier');
  expect(output).toMatch(/lately\(period=5000\).*best/);
  expect(output).toMatch(/^3201 1000=0.9 \S+\n\{.*"round":4200.*"seen":\[0,\d+\]/m);
  const [first, luck, rescued] = revenuesIn(output);
  expect(Math.abs(luck - first)).toBeLessThan(100);
  expect(rescued - first).toBeGreaterThan(1000);
  expect(existsSync(join(cwd, 'rescued.html'))).toBe(true);
  install(cwd);
  typeCheck(cwd, 'lately.ts');
});

test('the third tutorial finds what it says it finds, and its TypeScript checks', async () => {
  const { cwd, output } = follow('docs/tutorials/customers.md');
  const [rational, patient, first, last, grouped] = revenuesIn(output);
  expect(rational).toBeCloseTo(5900, -2);
  expect(patient).toBeCloseTo(2000, -2);
  expect(first).toBeCloseTo(300, -2);
  expect(last).toBeLessThan(50);
  expect(grouped).toBe(patient);
  expect((await run('wait-for-sales', { log: false }).summary).revenue).toBeCloseTo(patient, 2);
  expect(Number(/discounter .* ([\d.]+)%/.exec(output)[1])).toBeGreaterThan(95);
  install(cwd);
  typeCheck(cwd, 'shop.ts', 'waiting.ts');
});

test('the tutorial on real data finds what it says it finds', () => {
  const { cwd, output } = follow('docs/tutorials/real-data.md');
  const [, advised, current] = /about ([\d.]+) USD per quote, against ([\d.]+)/.exec(output).map(Number);
  expect(output).toContain('latest in the history: 100=200.00 1,000=400.00 60,000=600.00');
  expect(advised / current).toBeCloseTo(1.5, 1);
  expect(revenuesIn(output)[0] / 10_000 / advised).toBeCloseTo(1, 1);
  expect(readdirSync(cwd)).toEqual(expect.arrayContaining(['advice.html', 'fitted.yaml']));
});

test('the example of rivals runs', () =>
  expect(follow('docs/guides/rivals.md').output).toMatch(/newcomer +match[^]*newcomer +q-learning/));

test('the examples of selling from outside run', () =>
  expect(follow('docs/reference/serve.md', install).output).toMatch(
    /"kind":"end".*"rounds":2.*\n\d+\.\d+\n$/,
  ));

test("the README's commands run, and its claims hold", async () => {
  const { cwd, output } = follow('README.md');
  expect(readdirSync(cwd)).toContain('demo.html');
  expect(output).toMatch(/^guarded earned 1\d\d% of/);
  const { revenue, flatRevenue } = await plan('three-tiers');
  expect(revenue / flatRevenue).toBeCloseTo(1.27, 2);
});

test('the example of a plug-in runs, and its TypeScript checks', () => {
  const { cwd, output } = follow('docs/guides/learners.md');
  expect(output).toContain('./mine.ts(optimism=2), 10,000 rounds');
  install(cwd);
  typeCheck(cwd, 'mine.ts', 'mine.test.ts');
  const vitest = resolve('node_modules/vitest/vitest.mjs');
  expect(execFileSync(process.execPath, [vitest, 'run', '--no-color'], { cwd, encoding: 'utf8' })).toMatch(
    /Tests +1 passed/,
  );
});
