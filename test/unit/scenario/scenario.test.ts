import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { jsonSchema } from '../../../scripts/json-schema.js';
import { check, InputError, list, plan, replay, run } from '../../../src/index.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { file, folder, market, quiet, table } from '../../support/index.js';

const law = { kind: 'power-law', alpha: 0.5, beta: 1, gamma: 0.5 };
const one = (type) => ({ market: { size: 100, types: [{ name: 'a', valuation: law, ...type }] } });
const weighted = (weights) => ({ market, buyers: { kind: 'stochastic', weights } });
const nested = (depth) =>
  depth === 0 ? { kind: 'stochastic' } : { kind: 'phases', phases: [{ buyers: nested(depth - 1) }] };

test.each([
  [one(table('a', [5, 1.2])), 'market.types[0].valuation.points[0][1]: must be at most 1, got 1.2'],
  [one({ valuation: { ...law, alpha: NaN } }), 'valuation.alpha: expected a number, got NaN'],
  [one({ valuation: { ...law, gama: 1 } }), 'valuation.gama: unknown key. Did you mean "gamma"?'],
  [
    one({ valuation: { kind: 'powerlaw' } }),
    'valuation.kind: "powerlaw" is unknown. Did you mean "power-law"?',
  ],
  [one({ valuation: undefined }), 'valuation: missing'],
  [one({ budget: 3 }), 'market.types[0].budget: 3 lifts'],
  [one({ name: 7 }), 'name: expected text, got 7. Put it in quotes'],
  [{ market: { types: [{ name: 'a', valuation: law }] } }, 'market.size: missing'],
  [{ market: { types: [market.types[0], market.types[0]] } }, 'market.types[1].name: duplicate name "low"'],
  [{ market: { curves: 'absent.csv' } }, 'market.curves: there is no file'],
  [{ market: { ...market, percent: true } }, 'market.percent: this applies only to a curves file'],
  [{ market: { ...market, size: 1e13 } }, 'market.size: expected a whole number from 1 to 1,000,000,000,000'],
  [
    { market: { types: Array.from({ length: 65 }, (_, k) => table(`t${k}`, [1, 1])) } },
    'market.types: too long: the limit is 64',
  ],
  [weighted([1, -1, 1]), 'buyers.weights[1]: must be at least 0'],
  [weighted([0, 0, 0]), 'buyers.weights: all weights are 0'],
  [weighted([1, 1]), 'buyers.weights: 2 weights for 3 types'],
  [weighted({ hihg: 1 }), 'buyers.weights.hihg: no type is named "hihg". Did you mean "high"?'],
  [{ market, buyers: { kind: 'cycle', pattern: ['low', 'x'] } }, 'buyers.pattern[1]: no type is named "x"'],
  [{ market, buyers: nested(12) }, 'buyers: nested over 32 deep'],
  [{ market, round: 5 }, 'round: unknown key. Did you mean "rounds"?'],
  [{ market, rounds: 1.5 }, 'rounds: expected a whole number'],
  [{ market, rounds: 1e13 }, 'rounds: expected a whole number from 1 to 1,000,000,000,000'],
  [{ market, learner: 'ubc' }, 'learner: "ubc" is unknown. Did you mean "ucb"?'],
  [{ market, learner: './mine.ts' }, 'cannot load a module'],
  [{ market, learner: { kind: 'ucb', theta: 1 } }, 'learner.theta: unknown key. "ucb" takes no options'],
  [{ market, learner: 'lately' }, 'Name a learner of your own by its file'],
  [{ market, learner: 'fixed' }, 'learner.steps: missing'],
  [
    { market, learner: { kind: 'fixed', steps: [{ upTo: 3, price: 0.1 }] } },
    'learner.steps: the last step must have upTo 10',
  ],
  [{ market, prices: { kind: 'smooth', epsilon: 2 } }, 'prices.epsilon: must be below 1'],
  [{ market, behaviour: 'nosy' }, 'behaviour: "nosy" is unknown. Did you mean "noisy"?'],
  [{ market, behaviour: { kind: 'noisy', spread: 2 } }, 'behaviour.spread: must be at most 1'],
  [{ market, params: { a: [1] } }, 'params.a: expected a number, text, true or false'],
  [[], 'the scenario: expected keys and values'],
])('a bad scenario names its field: %#', async (scenario, message) => {
  const path = file('bad.yaml', stringify(scenario));
  const error = await check(path).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(path);
  expect(error.message).toContain(message);
});

test.each([
  ['a.yaml', 'market:\n  size: 5\n  typs: []\n', /a\.yaml:3: market\.typs/],
  ['a.yaml', 'rounds: 1\nrounds: 2\n', /a\.yaml:2: Map keys must be unique/],
  ['a.yaml', 'market: !!js/function "() => 1"\n', /a\.yaml:1: Unresolved tag/],
  ['a.yaml', '['.repeat(1e5), /nested over 32 deep/],
  ['a.yaml', 'a: &a [*a]\n', /nested over 32 deep/],
  ['a.yaml', ' '.repeat(5 * 2 ** 20), /limit of 4 MB/],
  ['a.json', '{\n"rounds": 1,\n}', /a\.json:3: this is not JSON/],
  ['a.json', '{ "name": "a\\":", "rounds": 1,\n"rounds": 2 }', /a\.json:2: Map keys must be unique/],
  ['a.ts', '\nthrow new Error("oops")', /a\.ts:2: the module failed to load: oops/],
  ['a.json', '{ "market": { "size": NaN } }', /a\.json:1: market\.size: .*NaN/],
  ['a.ts', 'export const market = 1;', /a\.ts has no default export/],
])('a bad file names its place: %#', (name, content, message) =>
  expect(check(file(name, content))).rejects.toThrow(message),
);

test('a bad flag is blamed on the flag', async () => {
  await expect(check('flip', { weights: [1] })).rejects.toThrow(/^--weights: /);
  await expect(check('flip', { rounds: 0 })).rejects.toThrow(/^--rounds: expected a whole number/);
  await expect(check('flip', { epsilon: 0.1 })).rejects.toThrow('Add --prices');
  await expect(check('flipp')).rejects.toThrow('Did you mean "flip"?');
});

test('defaults are filled in, and overrides win', async () => {
  const path = file(
    'mine.yaml',
    `${stringify({ market, learner: { kind: 'ftpl', theta: 0.5 }, prices: 'smooth' })}rounds: 10_000\nseed: "1"\n`,
  );
  expect((await resolveScenario(path, { learner: 'ftpl' })).spec).toMatchObject({
    name: 'mine',
    market: { size: 10 },
    learner: { kind: 'ftpl', theta: 0.5 },
    prices: { kind: 'smooth', epsilon: 0.01 },
    rounds: 10_000,
    seed: 1,
  });
  const { spec } = await resolveScenario(path, {
    learner: 'hedge',
    rounds: 400,
    set: { 'learner.eta': 0.1, 'market.types.0.budget': 0.5 },
  });
  expect([spec.learner, spec.prices.epsilon, spec.market.types[0].budget]).toEqual([
    { kind: 'hedge', eta: 0.1 },
    0.05,
    0.5,
  ]);
});

test('declared parameters reach their owners, are logged, and can be set', async () => {
  const got = {};
  const scenario = {
    market,
    rounds: 1,
    params: { who: 'low', 'a.b': 1 },
    buyers: ({ params }) => ((got.buyers = params), [params.who]),
    learner: {
      name: 'mine',
      params: { price: 0.1 },
      create: ({ params }) => (
        (got.learner = params),
        { post: () => [{ upTo: 10, price: params.price }], observe() {} }
      ),
    },
  };
  const log = file('run.jsonl');
  const set = { 'params.who': 'high', 'params.a.b': 2, 'learner.price': 0.9 };
  expect((await run(scenario, { log, set }).summary).revenue).toBe(0.9);
  expect(got).toEqual({ buyers: { who: 'high', 'a.b': 2 }, learner: { price: 0.9 } });
  expect((await replay(log, { verify: true, scenario }).summary).revenue).toBe(0.9);
  for (const [path, value, message] of [
    ['params.woh', 'low', 'no parameter is named "woh". Did you mean "who"?'],
    ['params.who', 3, 'expected text, like its default, got 3'],
    ['learner.typo', 7, 'no parameter is named "typo"'],
    ['buyers.period', 7, '"buyers" is code'],
  ]) {
    await expect(check(scenario, { set: { [path]: value } })).rejects.toThrow(`--set ${path}: ${message}`);
  }
});

test('a drawn seed repeats the run', async () => {
  const first = await run({ market, rounds: 500 }, quiet).summary;
  expect(await run({ market, rounds: 500, seed: first.seed }, quiet).summary).toEqual(first);
});

test.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['a legacy code page', (text) => Buffer.from(text, 'latin1')],
  ['CRLF and a mark', (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`],
])('a scenario may be saved in %s', async (_, save) => {
  for (const [name, text] of [
    ['a.yaml', stringify(one({ name: 'café' }))],
    ['a.json', JSON.stringify(one({ name: 'café' }), null, '\t')],
  ]) {
    expect((await check(file(name, save(text)))).types[0].name).toBe('café');
  }
});

test('curves and budgets are found beside the scenario', async () => {
  const root = folder({
    'in/s.yaml': 'market: { curves: c.csv, budgets: { b: 0.5 } }',
    'in/c.csv': 'type,n,value\nb,5,0.8\na,9,0.6\n',
  });
  expect(await check(join(root, 'in/s.yaml'))).toMatchObject({
    size: 9,
    types: [
      { name: 'b', value: 0.4 },
      { name: 'a', value: 0.6 },
    ],
  });
});

test('a valuation may be a function', async () => {
  const { spec } = await resolveScenario('three-tiers');
  const types = spec.market.types.map(({ name, valuation: { alpha, beta, gamma } }) => ({
    name,
    valuation: (n) => Math.max(0, alpha - beta * n ** -gamma),
  }));
  expect((await plan({ market: { size: 1.4e6, types } }, { weights: [2, 3, 5] })).revenue).toBeCloseTo(
    0.702287,
    6,
  );
  const stairs = {
    size: 1e9,
    types: [
      { name: 'a', valuation: (n) => (n >= 12_345 ? 0.6 : 0) },
      { name: 'b', valuation: (n) => (n > 12_345 ? 1 : 0) },
    ],
  };
  expect((await plan({ market: stairs })).steps).toEqual([
    { upTo: 12_345, price: 0.6 },
    { upTo: 1e9, price: 1 },
  ]);
  await expect(check(one({ valuation: (n) => 1 / n }))).rejects.toThrow('valuation: it falls');
  await expect(check(one({ valuation: (n) => n }))).rejects.toThrow('it gives 2 at n = 2');
});

test.each(list().scenarios)('the bundled $name runs, and describes itself', async ({ name, description }) => {
  expect(description).not.toBe('');
  expect(await run(name, { ...quiet, rounds: 1000 }).summary).toMatchObject({
    name,
    complete: true,
    proven: true,
  });
});

test('the published JSON Schema is current, and names what list does', () => {
  const published = JSON.parse(readFileSync('scenario.schema.json', 'utf8'));
  expect(published).toEqual(jsonSchema());
  for (const [key, entries] of [
    ['learner', [...list().learners, { name: 'program' }]],
    ['behaviour', list().behaviours],
    ['prices', list().prices],
  ]) {
    const named = published.properties[key].anyOf[1].oneOf.flatMap(
      ({ properties: { kind } }) => kind.enum ?? kind.const,
    );
    expect(named.sort()).toEqual(entries.map(({ name }) => name).sort());
  }
});
