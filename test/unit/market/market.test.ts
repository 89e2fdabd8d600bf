import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Offer } from '../../../src/market/offer.js';
import { stepsProblem, stretched } from '../../../src/market/steps.js';
import { aroundChord, levelled, valueAt } from '../../../src/market/valuation.js';
import {
  amountsOf,
  between,
  latticeValues,
  marketOf,
  powerLaw,
  pricesOf,
  purchaseByDefinition,
  tableFor,
} from '../../support/markets.js';

const inTenths = (values) => ({ kind: 'table', points: values.map((value, k) => [k + 1, value / 10]) });

test('an offer decides as eq. 1 does in exact arithmetic, whatever order its prices are in', () => {
  const prices = fc.array(between(0, 10), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(latticeValues(5, 3, 10), prices, (values, prices) => {
      const steps = prices.map((price, k) => ({ upTo: k + 1, price: price / 10 }));
      const offer = new Offer(marketOf(5, values.map(inTenths)), steps);
      values.forEach((own, type) => {
        const { amount, payment } = purchaseByDefinition(own, prices);
        expect([offer.amounts[type], offer.payments[type], offer.buys[type]]).toEqual([
          amount,
          payment / 10,
          amount > 0,
        ]);
      });
    }),
  );
});

test('a sale at price 0 is a sale', () => {
  expect(new Offer(marketOf(2, [inTenths([0, 0])]), [{ upTo: 2, price: 0 }]).buys).toEqual([true]);
});

test('Lemma 3.1: keeping only the steps that someone buys leaves at most m, and no type pays less', () => {
  const prices = fc.array(between(0, 10), { minLength: 8, maxLength: 8 });
  fc.assert(
    fc.property(latticeValues(8, 3, 10), prices, (values, prices) => {
      const before = values.map((own) => purchaseByDefinition(own, prices));
      const bought = before.filter(({ amount }) => amount > 0).sort((a, b) => a.amount - b.amount);
      fc.pre(bought.length > 0);
      const steps = stretched(
        bought.map(({ amount, payment }) => ({ upTo: amount, price: payment / 10 })),
        8,
      );
      expect(stepsProblem(steps, 8)).toBeUndefined();
      // The proof's curve: an amount costs what the next one bought did, or else the last.
      const expected = amountsOf(8).map(
        (n) => (bought.find(({ amount }) => amount >= n) ?? bought.at(-1)).payment / 10,
      );
      expect(pricesOf(steps, 8)).toEqual(expected);
      expect(steps.length).toBeLessThanOrEqual(values.length);
      const { payments } = new Offer(marketOf(8, values.map(inTenths)), steps);
      before.forEach(({ payment }, type) => expect(payments[type]).toBeGreaterThanOrEqual(payment / 10));
    }),
  );
});

test('measurements are averaged, levelled, joined from (0, 0) and flat after the last', () => {
  const { table, dips } = levelled([
    [40, 0.75],
    [10, 0.25],
    [20, 0.25],
    [10, 0.75],
    [0, 0.1],
  ]);
  expect(dips).toBe(1);
  expect([0, 5, 10, 20, 30, 40, 99].map((n) => valueAt(table, n))).toEqual([
    0, 0.25, 0.5, 0.5, 0.625, 0.75, 0.75,
  ]);
});

test('the distance from a chord is the largest over every amount under it', () => {
  fc.assert(
    fc.property(
      fc.oneof(powerLaw, tableFor(300)),
      between(0, 50),
      between(1, 250),
      (valuation, from, length) => {
        const low = valueAt(valuation, from);
        const high = valueAt(valuation, from + length);
        const heights = amountsOf(length).map(
          (k) => valueAt(valuation, from + k) - low - ((high - low) * k) / length,
        );
        const { above, below } = aroundChord(valuation, from, from + length);
        expect(above).toBeCloseTo(Math.max(...heights), 13);
        expect(below).toBeCloseTo(-Math.min(...heights), 13);
      },
    ),
  );
});
