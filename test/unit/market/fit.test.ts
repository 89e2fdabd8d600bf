import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extended } from '../../../src/market/fit.js';
import { fittedFrom, fittedRows, lowEnd, showAmount } from '../../../src/market/fitted.js';
import { levelled } from '../../../src/market/valuation.js';

const sampled = (curve, sizes = [100, 200, 400, 800, 1600]) => sizes.map((n) => [n, curve(n)]);

test.each([0.1, 0.35, 0.8])('a power law with the exponent %d goes on as it is, within its band', (gamma) => {
  const curve = (n) => 0.85 - 0.5 * (n / 100) ** -gamma;
  const rows = fittedRows(extended(sampled(curve), 4321, 0.9));
  expect(rows).toEqual(
    [2000, 2500, 3000, 4000, 4321].map((n) =>
      [
        n,
        curve(n),
        Math.max(curve(1600), (curve(1600) + curve(n)) / 2 - 0.002),
        0.9 - (0.9 - curve(n)) / Math.sqrt(Math.sqrt(n / 1600)),
      ].map((value) => expect.closeTo(value, 5.9)),
    ),
  );
});

test('the fit follows the last points, and not a slow start', () => {
  const curve = (n) => 0.9 - 4 / Math.sqrt(n);
  const points = [[10, 0.1], [25, 0.1], ...sampled(curve, [200, 400, 800, 1600])];
  expect(extended(points, 25_600, 1).points.at(-1)[1]).toBeCloseTo(curve(25_600), 3);
});

test('a flat curve stays flat to the last digit, and only its high end rises', () => {
  const level = 0.1234567;
  const [, value, low, high] = fittedRows(
    extended(
      sampled(() => level),
      25_600,
      1,
    ),
  ).at(-1);
  expect([value, low]).toEqual([level, level]);
  expect(high).toBeCloseTo((1 + level) / 2, 5);
});

test('a steep curve bends towards the ceiling, and is not cut off there', () => {
  const values = fittedRows(
    extended(
      sampled((n) => n / 4000),
      1e5,
      0.5,
    ),
  ).map(([, value]) => value);
  expect(new Set(values).size).toBe(values.length);
  expect(values.at(-1)).toBeGreaterThan(0.48);
});

test('any curve goes on to the size, with low <= value <= high <= ceiling, and none of them falls', () => {
  const point = fc.tuple(fc.integer({ min: 1, max: 1e6 }), fc.double({ min: 0, max: 1, noNaN: true }));
  const points = fc.uniqueArray(point, { minLength: 3, selector: ([n]) => n });
  const more = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 2e9 }));
  fc.assert(
    fc.property(points, more, fc.constantFrom(1, 1 - 0.7), (given, added, ceiling) => {
      const measured = levelled(given.map(([n, share]) => [n, share * ceiling])).table.points;
      const [end, last] = measured.at(-1);
      const table = extended(measured, end + added, ceiling);
      const rows = [[end, last, last, last], ...fittedRows(table)];
      const isSound = ([n, value, low, high], k) =>
        Number.isInteger(n) &&
        n > rows[k][0] &&
        [n, value, low, high].every((cell, column) => cell >= rows[k][column]) &&
        low <= value &&
        value <= high &&
        high <= ceiling;
      expect(rows.slice(1).every(isSound)).toBe(true);
      expect(rows.at(-1)[0]).toBe(end + added);
      expect(table.points.slice(0, measured.length)).toEqual(measured);
    }),
  );
});

test('a market tells which amounts are fitted, and gives its low end', () => {
  const points = [
    [5, 0.4],
    [8, 0.5],
    [10, 0.6],
  ];
  const band = [
    [8, 0.42, 0.6],
    [10, 0.45, 0.7],
  ];
  const others = [
    { name: 'flat', budget: 1, valuation: { kind: 'table', points: [[2, 0.1]] } },
    { name: 'law', budget: 1, valuation: { kind: 'power-law', alpha: 1, beta: 1, gamma: 1 } },
  ];
  const market = {
    size: 10,
    types: [...others, { name: 'a', budget: 0.5, valuation: { kind: 'table', points, band } }],
  };
  expect([5, 6].map((amount) => showAmount(amount, fittedFrom(market)))).toEqual(['5', '(fitted) 6']);
  expect(fittedFrom({ ...market, types: market.types.slice(0, 2) })).toEqual({});
  expect(lowEnd(market)).toEqual({
    size: 10,
    types: [
      ...others,
      {
        name: 'a',
        budget: 0.5,
        valuation: {
          kind: 'table',
          points: [
            [5, 0.4],
            [8, 0.42],
            [10, 0.45],
          ],
        },
      },
    ],
  });
  expect(lowEnd({ size: 10, types: others })).toBeUndefined();
});
