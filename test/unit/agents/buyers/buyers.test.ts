import { expect, test } from 'vitest';
import { run } from '../../../../src/index.js';
import { eventsOf, file, LEARNERS, market, quiet } from '../../../support/index.js';

const arrivals = async (buyers, rounds, more = {}) =>
  (await eventsOf(run({ market, buyers, rounds, seed: 1, ...more }, quiet))).filter(
    ({ kind }) => kind === 'arrival',
  );
const names = async (...args) => (await arrivals(...args)).map(({ type }) => type);
const share = (list, name) => list.filter((other) => other === name).length / list.length;

test('the buyers of a seed are the same whoever sells, and differ between seeds', async () => {
  const first = await arrivals(undefined, 200);
  for (const learner of LEARNERS)
    expect(await arrivals(undefined, 200, { learner, seed: '1' })).toEqual(first);
  expect(await arrivals(undefined, 200, { seed: 11 })).not.toEqual(first);
  expect(new Set(first.map(({ buyer }) => buyer)).size).toBeGreaterThan(190);
});

test('stochastic buyers follow their weights, and a type left out never comes', async () => {
  const drawn = await names({ kind: 'stochastic', weights: { low: 1, mid: 3 } }, 40_000);
  expect(share(drawn, 'mid')).toBeCloseTo(0.75, 2);
  expect(share(drawn, 'high')).toBe(0);
});

test('drift moves in a straight line', async () => {
  const drawn = await names({ kind: 'drift', from: { low: 1 }, to: { high: 1 } }, 80_000);
  expect([drawn[0], drawn.at(-1)]).toEqual(['low', 'high']);
  expect(share(drawn.slice(0, 40_000), 'high')).toBeCloseTo(0.25, 2);
  expect(share(drawn.slice(40_000), 'high')).toBeCloseTo(0.75, 2);
});

test('phases compose every kind, and tell a generator its own length', async () => {
  const inner = [
    { share: 0.5, buyers: { kind: 'cycle', pattern: ['high'] } },
    { buyers: { kind: 'stochastic', weights: [1, 0, 0] } },
  ];
  const phases = [
    { rounds: 3, buyers: { kind: 'cycle', pattern: ['low', 'mid'] } },
    { rounds: 4, buyers: { kind: 'phases', phases: inner } },
    { rounds: 3, buyers: { kind: 'sequence', file: file('s.txt', 'mid\nhigh\n'), repeat: true } },
    {
      *buyers({ types, rounds }) {
        yield* [types[rounds], 'low'];
      },
    },
  ];
  expect((await names({ kind: 'phases', phases }, 12)).join(' ')).toBe(
    'low mid low high high low low mid high mid high low',
  );
});

test('each phase draws from a stream of its own', async () => {
  const phase = { rounds: 50, buyers: { kind: 'stochastic' } };
  const drawn = await names({ kind: 'phases', phases: [phase, phase] }, 100);
  expect(drawn.slice(0, 50)).not.toEqual(drawn.slice(50));
});

test('a generator is asked for no more than the run needs', async () => {
  let asked = 0;
  await names(function* () {
    for (;;) yield (asked++, 'low');
  }, 7);
  expect(asked).toBe(7);
});

const cafe = { types: market.types.map((type, k) => (k === 0 ? { ...type, name: 'café' } : type)) };

test.each([
  ['a mark and CRLF', Buffer.from('\ufeffcafé\r\nmid\r\n')],
  ['old Mac line ends', 'café\rmid'],
  ['UTF-16', Buffer.from('\ufeffcafé\r\nmid\r\n', 'utf16le')],
  ['a legacy code page', Buffer.from('café\nmid\n', 'latin1')],
  ['a header, quotes, blanks and a comment', 'type\n\n# first\n "café" \nmid\n'],
])('a sequence file may have %s', async (_, content) => {
  expect(await names({ kind: 'sequence', file: file('s.txt', content) }, 2, { market: cafe })).toEqual([
    'café',
    'mid',
  ]);
});

test.each([
  [() => ['low', 'low'], /round 3: .*ended after 2 buyers/],
  [() => ['low', 'hihg'], /round 2: .*"hihg".*Did you mean "high"/],
  [
    async function* () {
      yield 'low';
    },
    /round 1: .*without async/,
  ],
  [
    function* () {
      yield 'low';
      throw new Error('oops');
    },
    /round 2: the buyers generator threw: oops/,
  ],
  [{ kind: 'phases', phases: [{ rounds: 4, buyers: { kind: 'stochastic' } }] }, /round 5 has no buyer/],
])('a faulty adversary is reported with the round: %#', (buyers, message) =>
  expect(names(buyers, 5)).rejects.toThrow(message),
);

test('a faulty sequence file is reported with the round and the line', async () => {
  const from = (text) => names({ kind: 'sequence', file: file('s.txt', text), repeat: text === '' }, 5);
  await expect(from('low\n\nmdi\n')).rejects.toThrow(/round 2: .*s\.txt:3: "mdi"/);
  await expect(from('low\n')).rejects.toThrow(/round 2: .*ended after 1 buyer/);
  await expect(from('')).rejects.toThrow(/round 1: .*ended after 0 buyers/);
});
