import { expect, test } from 'vitest';
import { assignment } from '../../../src/cli/flags.js';

const swept = (text) => assignment(true)(`key=${text}`).key;

test.each([
  ['range(1,4)', [1, 2, 3]],
  ['range(0, 0.5, 0.1)', [0, 0.1, 0.2, 0.3, 0.4]],
  ['range(0.7,1,0.1)', [0.7, 0.8, 0.9]],
  ['range(0,1,0.3)', [0, 0.3, 0.6, 0.9]],
  ['range(0.5,2)', [0.5, 1.5]],
  ['range(0.2,-0.2,-0.1)', [0.2, 0.1, 0, -0.1]],
  ['range(1e-8,4e-8,1e-8)', [1e-8, 2e-8, 3e-8]],
  ['range(1_000,3e3,1e3)', [1000, 2000]],
  ['0,range(5,7),9', [0, 5, 6, 9]],
  ['"range(1,3)",b', ['range(1,3)', 'b']],
  ['mix(1,2),mix(3,4)', ['mix(1,2)', 'mix(3,4)']],
  ['[1,2],{ a: 1, b: "f(x,y)" },', [[1, 2], { a: 1, b: 'f(x,y)' }]],
  ["it's,'a,b'", ["it's", 'a,b']],
  ['&a [1],*a', [[1], [1]]],
])('a sweep reads %s', (text, values) => expect(swept(text)).toEqual(values));

test.each([
  ['range(3)', 'Write range(FROM,TO)'],
  ['range(a,3)', 'Write range(FROM,TO)'],
  ['range(,3)', 'Write range(FROM,TO)'],
  ['range(3,3)', 'no values'],
  ['range(3,1)', 'no values'],
  ['range(1,3,0)', 'no values'],
  ['range(0,1e12)', '1,000,000,000,000 values'],
  ['range(1,3', 'inside its parentheses'],
  ['[range(1,3)]', 'inside its parentheses'],
  ['{ mode: mix(1,2) }', 'inside its parentheses'],
  ['1,,2', 'as in a YAML scenario'],
])('a sweep refuses %s', (text, message) => expect(() => swept(text)).toThrow(message));

test('a single run takes text with parentheses whole, and refuses a list that would cut it', () => {
  expect(assignment(false)('key=mix(1,2)')).toEqual({ key: 'mix(1,2)' });
  expect(() => assignment(false)('key=[mix(1,2)]')).toThrow('inside its parentheses');
});
