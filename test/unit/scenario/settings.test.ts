import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { check } from '../../../src/index.js';
import { parseDataFile } from '../../../src/scenario/data-file.js';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { cli } from '../../support/cli.js';
import { file, folder, market } from '../../support/index.js';

const MARKET = `market: ${JSON.stringify(market)}`;
const specOf = async (...args) => (await resolveScenario(...args)).spec;

async function notesOf(source, options) {
  const notes = [];
  await resolveScenario(source, { ...options, onNote: (note) => notes.push(note) });
  return notes.join('\n');
}

test('a seed keeps every digit, wherever it is written', async () => {
  const seed = '9007199254740993';
  expect((await specOf(file('s.yaml', `${MARKET}\nseed: ${seed}`))).seed).toBe(seed);
  expect(
    (await specOf(file('s.json', `{ "market": ${JSON.stringify(market)}, "seed": ${seed} }`))).seed,
  ).toBe(seed);
  expect(
    (await cli(['run', 'ftpl-trap', '--rounds', '1', '--set', `seed=${seed}`, '--json'])).json().seed,
  ).toBe(seed);
  expect((await specOf(file('s.yaml', `${MARKET}\nseed: 9007199254740992`))).seed).toBe(2 ** 53);
  expect(await notesOf({ market, seed: 2 ** 60 })).toContain('may have been rounded');
});

test('a list of seeds gets a note that points to sweep', async () => {
  expect(await notesOf({ market }, { seed: '1,2' })).toContain('use sweep');
  expect(await notesOf({ market }, { seed: '2024-05-01' })).toBe('');
});

test('a name in a path may hold dots', async () => {
  const curves = file('c.csv', 'model,n,value,v.1\nnet-2.5,10,0.3,x\nother,10,0.5,x\n');
  const set = { 'market.budgets.net-2.5': 0.5, 'buyers.weights.net-2.5': 1, 'market.where.v.1': 'x' };
  const spec = await specOf(curves, { set });
  expect([spec.market.types[0].budget, spec.buyers.weights]).toEqual([0.5, [1, 0]]);
});

test('an option applies to the default learner, which follows the buyers that are set', async () => {
  const cycle = { kind: 'cycle', pattern: ['low'] };
  expect((await specOf({ market, buyers: cycle }, { set: { 'learner.eta': 0.1 } })).learner).toEqual({
    kind: 'hedge',
    eta: 0.1,
  });
  const set = { 'learner.eta': 0.1, 'buyers.kind': 'cycle', 'buyers.pattern': ['low'] };
  expect((await specOf({ market }, { set })).learner).toEqual({ kind: 'hedge', eta: 0.1 });
  await expect(specOf({ market }, { set: { 'learner.eta': 0.1 } })).rejects.toThrow(
    '--set learner.eta: learner.eta: unknown key',
  );
});

test('no flag undoes another in silence', async () => {
  const set = {
    'learner.theta': 0.5,
    learner: 'ftpl',
    'behaviour.spread': 0.2,
    'behaviour.kind': 'noisy',
    prices: 'smooth',
  };
  expect(await specOf({ market }, { set, epsilon: 0.1 })).toMatchObject({
    learner: { kind: 'ftpl', theta: 0.5 },
    behaviour: { kind: 'noisy', spread: 0.2 },
    prices: { kind: 'smooth', epsilon: 0.1 },
  });
  await expect(specOf({ market }, { rounds: 5, set: { rounds: 7 } })).rejects.toThrow(
    '--rounds and --set rounds give rounds different values',
  );
  await expect(specOf({ market }, { set: { 'behaviour.spread': 0.1 } })).rejects.toThrow(
    'Add --set behaviour=noisy',
  );
});

test('a path in a flag is looked for in the current folder too', async () => {
  const cwd = folder({
    'mine.txt': 'bank\n',
    'in/s.yaml': MARKET,
    'in/both.txt': 'low\n',
    'both.txt': 'high\n',
  });
  const runOn = (source, name) =>
    cli(['run', source, '--rounds', '1', '--set', `buyers={kind: sequence, file: ${name}}`, '--json'], cwd);
  expect((await runOn('flip', 'mine.txt')).json().types[1].arrivals).toBe(1);
  const both = await runOn(join('in', 's.yaml'), 'both.txt');
  expect([both.json().types[0].arrivals, both.stderr]).toEqual([
    1,
    expect.stringContaining('beside the scenario'),
  ]);
});

test('a size past all measurements gets a note', async () => {
  expect(await notesOf({ market }, { set: { 'market.size': 1e6 } })).toMatch(/past 10\. .*flat/);
  expect(await notesOf({ market }, { set: { 'market.size': 10 } })).toBe('');
});

test('an alias may be used many times, but may not stand for millions of values', async () => {
  const phases = ['&p { rounds: 1, buyers: { kind: stochastic } }', ...Array(120).fill('*p')];
  const many = file('s.yaml', `${MARKET}\nrounds: 121\nbuyers: { kind: phases, phases: [${phases}] }`);
  expect((await specOf(many)).buyers.phases).toHaveLength(121);
  const levels = Array.from({ length: 12 }, (_, k) => `a${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`);
  await expect(check(file('s.yaml', ['a0: &a0 [1]', ...levels].join('\n')))).rejects.toThrow(
    'stand for over 2,500,000 values',
  );
});

test('no-break spaces count as spaces, except in a value', async () => {
  const text = `${MARKET}\nrounds:\u00a05\u00a0\nname\u00a0: "a:\u00a0b"\nbuyers:\n\u00a0\u00a0kind:\u00a0cycle\n\u00a0\u00a0pattern: [low,\u00a0mid]`;
  expect(await specOf(file('s.yaml', text))).toMatchObject({
    rounds: 5,
    name: 'a:\u00a0b',
    buyers: { pattern: [0, 1] },
  });
  expect((await specOf(file('s.yaml', `${MARKET}\nname: a:\u00a0b`))).name).toBe('a:\u00a0b');
});

test('the quick YAML reader agrees with the one that explains mistakes', () => {
  const scalar = fc.oneof(
    // A number too large to hold is text to one reader and infinite to the other. No field takes either as a number.
    fc.stringMatching(/^[-+.0-9eExob_]{1,6}$/).filter((value) => Math.abs(Number(value)) !== Infinity),
    fc.constantFrom(
      '~',
      'null',
      'Null',
      'yes',
      'No',
      'TRUE',
      '.inf',
      '-.Inf',
      '.NaN',
      '2024-05-01',
      '1:30',

      '"1"',
    ),
  );
  const texts = fc.oneof(
    scalar.map((value) => `a: ${value}`),
    fc.jsonValue().map((value) => stringify({ a: value })),
    fc.constantFrom(
      'a: [\n  [1, 2]\n]',
      'a: &b { x: 1, y: 1 }\nc: { y: 2, <<: *b }',
      '%YAML 1.1\n---\na: 1_000',
    ),
  );
  const attempt = (read) => {
    try {
      return read();
    } catch {
      return 'refused';
    }
  };
  fc.assert(
    fc.property(texts, (text) => {
      expect(attempt(() => parseDataFile('a.yaml', text).input)).toEqual(
        attempt(() => parse(text, { merge: true })),
      );
    }),
    { numRuns: 3000 },
  );
});

test.each([
  [
    `${MARKET}\nbuyers: { kind: cycle, pattern: [${'low,'.repeat(30_000)} 7, 8] }`,
    'buyers.pattern[30000]: expected text, got 7',
  ],
  [`${MARKET}\n${'# padding\n'.repeat(30_000)}rounds: 1\nrounds: 2`, 's.yaml:30003: duplicated mapping key'],
])('a mistake in a large file is still placed: %#', (text, message) =>
  expect(check(file('s.yaml', text))).rejects.toThrow(message),
);
