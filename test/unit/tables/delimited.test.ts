import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { delimitedRows } from '../../../src/tables/delimited.js';
import { tidy } from '../../../src/tables/grid.js';

const rowsIn = (text) =>
  [...delimitedRows('a.csv', text.split('\n'), ',')]
    .map(({ line, cells }) => ({ line, cells: cells.map(tidy) }))
    .filter(({ cells }) => cells.some(Boolean));

test('rows and their lines agree with csv-parse, loose quotation marks included', () => {
  const text = (units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 4 });
  const cell = fc.oneof(
    text(['a', '1', ' ']),
    text(['a', ',', '\n', '""']).map((inner) => `"${inner}"`),
    fc.constantFrom('5" disk', '"big"model'),
  );
  const file = fc
    .array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 })
    .map((rows) => rows.map((row) => row.join()).join('\n'));
  fc.assert(
    fc.property(file, (content) => {
      let line = 1;
      const expected = parse(content, {
        record_delimiter: '\n',
        relax_column_count: true,
        relax_quotes: true,
      }).map((record) => {
        const first = line;
        line += record.join().split('\n').length;
        return { line: first, cells: record.map(tidy) };
      });
      expect(rowsIn(content)).toEqual(expected.filter(({ cells }) => cells.some(Boolean)));
    }),
    { numRuns: 2000 },
  );
});

test('a quotation mark that is never closed is refused with its line', () =>
  expect(() => rowsIn('a,b\n1,"2\n3,4')).toThrow('a.csv:2: a quotation mark is never closed'));
