import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { branch, check, drawPlan } from '../../../src/index.js';
import { resolveBeliefs } from '../../../src/scenario/beliefs.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { repeatCommand } from '../../../src/sweep/repeat.js';
import { cli } from '../../support/cli.js';
import { file, logOf, reportData, table } from '../../support/index.js';

/** 0.9 - 1 / sqrt(n), which is 0.85 at 400 and 0.875 at 1,600. */
const POINTS = [
  [4, 0.4],
  [25, 0.7],
  [100, 0.8],
];
const short = table('short', ...POINTS);
const long = table('long', [4, 0.1], [400, 0.5]);
const law = { name: 'law', valuation: { kind: 'power-law', alpha: 1, beta: 1, gamma: 1 } };
const scenario = { market: { types: [short] }, rounds: 10, seed: 1 };
const extend = { size: 400, extend: true };

const curves = (points = POINTS) =>
  file('oak.csv', `type,n,value\n${points.map((point) => `oak,${point}\n`).join('')}`);
const headerOf = (log) => JSON.parse(readFileSync(log, 'utf8').split('\n')[0]);
const specOf = async (source, options) => (await resolveScenario(source, options)).spec;

async function notesOf(market, options) {
  const notes = [];
  await resolveScenario({ market }, { ...options, onNote: (note) => notes.push(note) });
  return notes.join('\n');
}

test('check keeps the fitted points apart from the measured ones: in JSON, in text and in --out', async () => {
  const out = file('clean.csv');
  const args = ['check', curves(), '--size', '400', '--extend', '--budgets', 'oak=0.5'];
  const [type] = (await cli([...args, '--json'])).json().types;
  expect(type).toMatchObject({ points: 3, table: POINTS, value: 0.425 });
  // The low end is 0.8 + 0.05 / 2 - 0.002, and the high end 1 - 0.15 / sqrt(2).
  expect(type.extension.at(-1)).toEqual([400, 0.85, 0.823, 0.893934]);
  const { stdout, stderr } = await cli([...args, '--out', out]);
  expect(stdout).toMatch(/Fitted, not measured[^]* 400 +0\.8500 +0\.8230 to 0\.8939/);
  expect(stderr).toMatch(
    /Extended 1 curve from 100 to 400 [^]*only the measured points.*--size 400 --extend/,
  );
  expect(readFileSync(out, 'utf8')).toBe(readFileSync(curves(), 'utf8'));
});

test('without --extend a table is as it was, and the note names the flag', async () => {
  expect((await specOf(scenario, { size: 400 })).market.types[0].valuation).toStrictEqual(short.valuation);
  expect(await notesOf(scenario.market, { size: 400 })).toMatch(/past 100\. .*flat.*--extend/);
  expect(headerOf(await logOf(scenario, { size: 400 })).version).toBe(3);
});

test('only the tables that end early are extended, by default to the longest', async () => {
  const { types } = await check({ market: { types: [short, long], extend: true } });
  expect(types.map(({ extension }) => extension?.at(-1).slice(0, 2))).toEqual([[400, 0.85], undefined]);
  const { market } = await specOf({ market: { types: [short, law] } }, extend);
  expect(market.types[1].valuation).toEqual(law.valuation);
});

test('notes say when there is nothing to extend, and when the fit goes very far', async () => {
  expect(await notesOf(scenario.market, { extend: true })).toMatch(/nothing to extend.*--size/);
  expect(await notesOf({ types: [law] }, extend)).toMatch(/Only measured curves/);
  expect(await notesOf(scenario.market, { extend: true, size: 6400 })).not.toMatch(/checked/);
  expect(await notesOf(scenario.market, { extend: true, size: 6401 })).toMatch(/checked only up to 64 times/);
});

const banded = (...band) => ({ types: [{ ...short, valuation: { ...short.valuation, band } }] });

test.each([
  [
    { types: [short, long] },
    { size: 500, extend: true },
    /^--extend: .*"long" .* 2 sizes, and a fit needs 3\. Measure/,
  ],
  [
    scenario.market,
    { ...extend, budgets: { short: 1.2 } },
    /^--budgets: .*lifts the fitted value .* to 1\.02/,
  ],
  [scenario.market, { size: 0.5 }, /^--size: .*whole number/],
  [banded([99, 0.7, 0.9]), {}, /valuation\.band: it needs a row/],
  [banded([100, 0.81, 0.9]), {}, /valuation\.band/],
  [banded([100, 0.6, 0.9]), {}, /valuation\.band/],
  [banded(...POINTS.map(([n, value]) => [n, value, value])), {}, /valuation\.band/],
])('bad input is refused with its place: %#', (market, options, message) =>
  expect(resolveScenario({ market }, options)).rejects.toThrow(message),
);

test('error rates and a baseline leave the ceiling at 1 - baseline, also when a log is fitted again', async () => {
  const errors = curves([
    [4, 0.6],
    [25, 0.3],
    [100, 0.2],
  ]);
  const options = { ...extend, errorRate: true, baseline: 0.25, rounds: 10 };
  const further = await check(await logOf(errors, options), { size: 1600 });
  expect(further.types[0].table.map(([n]) => n)).toEqual([4, 25, 100]);
  // The high end halves the 0.125 that is left below the ceiling.
  expect(further.types[0].extension.at(-1)).toEqual([1600, 0.625, 0.5855, 0.6875]);
});

test('a log, its branch and its use as a source keep the fit, in a version that has a place for it', async () => {
  const options = { ...extend, currency: 'USD', budgets: { short: 500 } };
  const { market } = await specOf(scenario, options);
  const log = await logOf(scenario, options);
  const branched = file('branch.jsonl');
  await branch(log, { at: 5, learner: 'hedge', log: branched }).summary;
  for (const path of [log, branched]) {
    expect(headerOf(path)).toMatchObject({ version: 4, spec: { market } });
    expect((await specOf(path)).market).toEqual(market);
  }
  for (const change of [{ extend: false }, { size: 100 }])
    expect((await specOf(log, change)).market.types[0].valuation).toStrictEqual(short.valuation);
});

test('a believed market is extended by its own key, or else as the true one is', async () => {
  const truth = { types: [{ ...long, name: 'short' }] };
  const log = await logOf({ ...scenario, market: truth, beliefs: { types: [short], extend: true } });
  expect(headerOf(log).version).toBe(4);
  const { market, beliefs } = await specOf(log, { size: 1600 });
  expect(beliefs.types[0].valuation.points.at(-1)).toEqual([1600, 0.875]);
  const inherited = (own) => resolveBeliefs({ types: [short], ...own }, market, undefined, { extend: true });
  expect(await inherited()).toEqual(beliefs);
  expect((await inherited({ extend: false })).types[0].valuation).toEqual(short.valuation);
});

test("a sweep's command for one run has both flags", () => {
  expect(repeatCommand('a.csv', extend)).toBe('datamarket run a.csv --size 400 --extend');
});

test("a report has each type's band times her budget, and drawn beliefs move it with the curve", async () => {
  const log = await logOf({ ...scenario, beliefs: { error: 0.1 } }, { ...extend, budgets: { short: 0.5 } });
  const { types, believed } = await reportData(log);
  expect(types[0].measuredTo).toBe(100);
  expect([types[0].band[0], types[0].band.at(-1)]).toEqual([
    [100, 0.4, 0.4],
    [400, 0.4115, 0.446967],
  ]);
  const factor = believed[0].values.at(-1)[1] / 0.425;
  expect(factor).not.toBeCloseTo(1, 3);
  expect(believed[0].band.at(-1)[1]).toBeCloseTo(factor * 0.4115, 5);
});

test('a chart names the kinds of line that it has', async () => {
  async function keysOf(options) {
    const out = file('plan.svg');
    await drawPlan(scenario, { ...options, out });
    return [...readFileSync(out, 'utf8').matchAll(/class="key".*?<text[^>]*>(.*?)</g)]
      .map(([, label]) => label)
      .slice(2);
  }
  expect(await keysOf({})).toEqual([]);
  expect(await keysOf({ size: 400 })).toEqual(['not measured, taken as flat']);
  expect(await keysOf(extend)).toEqual(['measured', 'fitted', '90% band of the fit']);
});
