import { expect, test } from 'vitest';
import { showEstimate, showPrice, showTotal } from '../../../src/market/money.js';

test.each([
  [undefined, undefined, '0.123457', '123.46'],
  ['USD', 20_000, '2,469.14', '2,469,135.60'],
  ['jpy', 20_000, '2,469', '2,469,136'],
  ['KWD', 20_000, '2,469.136', '2,469,135.600'],
  ['€', 20_000, '2,469.14', '2,469,135.60'],
  ['USD', 10, '1.23', '1,234.57'],
  ['USD', 0.01, '0.00123', '1.235'],
  ['JPY', 5, '0.617', '617.3'],
])('in %s at a scale of %s, a price is %s and a thousand of them %s', (currency, scale, price, total) => {
  const money = { currency, scale };
  expect([showPrice(0.12345678, money), showTotal(123.45678, money)]).toEqual([price, total]);
});

test('an estimate is in the currency already, and has its decimals', () => {
  expect(showEstimate({ mean: 1500.4, ci95: [300, 2700.8] }, { currency: 'JPY', scale: 9000 })).toBe(
    '1,500 ± 1,200',
  );
});
