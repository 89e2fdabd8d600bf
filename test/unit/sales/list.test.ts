import { expect, test } from 'vitest';
import { stepsKey } from '../../../src/market/steps.js';
import { readList, readListFile } from '../../../src/sales/list.js';
import { file } from '../../support/index.js';

const read = (text, size = 5000) =>
  stepsKey(
    readList(text, size, (message) => {
      throw new Error(message);
    }),
  );

test.each([
  '100=20 5000=70',
  '100=20,5000=70',
  '100=20,5,000=70',
  ' 100 = 20, 5,000 = 70; ',
  '5_000=70;1e2=20',
  '100=$20 ALL=$70',
  '100=20 € 5 000=70 €',
  '100=20,00 5.000=70,00',
  '100=20\n5k=70.000',
  '  Up to   Price (USD)\n    100   20.00\n  5,000   70.00\n',
  '100 20\n5,000 70',
])('%j is read', (text) => expect(read(text)).toBe('100:20 5000:70'));

test.each([
  ['70', '5000:70'],
  ['$1,500', '5000:1500'],
  ['  5,000   700.00', '5000:700'],
  ['100=20,500=70', '100:20 500:70'],
  ['100=1,200 200=0', '100:1200 200:0'],
])('%j is %s', (text, steps) => expect(read(text)).toBe(steps));

test.each([
  ['', 'cannot read ""'],
  ['48 120', 'cannot read "48 120"'],
  ['5000,70', 'cannot read "5000,70"'],
  ['100=20,1,500=70', 'cannot read "20,1,500"'],
  ['100=20 5000', '"20 5000" is no price'],
  ['100=20%', 'is no price'],
  ['100=-$20', 'is negative'],
  ['0=20', 'a step ends at 0'],
  ['5.000=1.500', 'the amount "5.000" is no whole number'],
  ['100=20 100=30', 'two steps end at 100'],
  ['6000=20', 'pass --size 6000'],
  [Array.from({ length: 65 }, (_, k) => `${k + 1}=1`).join(';'), 'over the limit of 64'],
])('%j is refused', (text, message) => expect(() => read(text)).toThrow(message));

test('the list that plan saves is read, and a bad one is named', () => {
  const saved = (text) => readListFile(file('list.csv', `upTo,price\r\n${text}`), 5000);
  expect(stepsKey(saved('100,0.275\r\n5000,700\r\n'))).toBe('100:0.275 5000:700');
  expect(() => saved('100,x')).toThrow('list.csv: cannot read "100,x"');
});
