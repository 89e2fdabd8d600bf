import fc from 'fast-check';
import { createMarket } from '../../src/market/market.js';

export const marketOf = (size, valuations) =>
  createMarket({ size, types: valuations.map((valuation, i) => ({ name: `t${i}`, budget: 1, valuation })) });

/** Eq. 1 as printed, on lists with an entry for each amount from 1. */
export function purchaseByDefinition(values, prices, tie = 0) {
  const utilities = values.map((value, k) => value - prices[k]);
  const best = Math.max(...utilities);
  const amount = best < -tie ? 0 : utilities.findLastIndex((utility) => utility >= best - tie) + 1;
  return { amount, payment: amount > 0 ? prices[amount - 1] : 0 };
}

export const amountsOf = (size) => Array.from({ length: size }, (_, k) => k + 1);
export const pricesOf = (steps, size) =>
  amountsOf(size).map((n) => steps.find(({ upTo }) => upTo >= n).price);

/** What steps earn when every buyer looks at every amount. */
export function revenueByDefinition(market, steps, weights) {
  const prices = pricesOf(steps, market.size);
  const paid = ({ value }) => purchaseByDefinition(amountsOf(market.size).map(value), prices, 1e-12).payment;
  return market.types.reduce((total, type, i) => total + weights[i] * paid(type), 0);
}

/** Every list of `length` whole numbers below `base`. */
export function* tuples(base, length) {
  for (let code = 0; code < base ** length; code++) {
    yield Array.from({ length }, (_, k) => Math.floor(code / base ** k) % base);
  }
}

const rising = (values) => values.toSorted((a, b) => a - b);
const exactly = (item, length) => fc.array(item, { minLength: length, maxLength: length });
const fraction = fc.noBias(fc.integer({ min: 0, max: 1000 })).map((k) => k / 1000);

export const weightsFor = (count) =>
  exactly(fc.integer({ min: 0, max: 5 }), count)
    .filter((weights) => weights.some(Boolean))
    .map((weights) => weights.map((weight) => weight / weights.reduce((a, b) => a + b)));

/** Whole-number values up to `top` at every amount: full of ties, flat stretches and equal types. */
export const latticeValues = (size, types, top) =>
  exactly(exactly(fc.integer({ min: 0, max: top }), size).map(rising), types);

export const tableFor = (size, most = 5) =>
  fc
    .uniqueArray(fc.noBias(fc.integer({ min: 1, max: size })), { minLength: 1, maxLength: most })
    .chain((amounts) =>
      exactly(fraction, amounts.length).map((values) => ({
        kind: 'table',
        points: rising(amounts).map((n, k) => [n, rising(values)[k]]),
      })),
    );

export const powerLaw = fc
  .tuple(fraction, fraction, fraction)
  .map(([a, b, g]) => ({ kind: 'power-law', alpha: 0.2 + 0.8 * a, beta: 2 * b, gamma: 0.05 + g }));

/** A market with weights. */
export const cases = (size, types, valuation = (n) => fc.oneof(tableFor(n), powerLaw)) =>
  fc
    .tuple(size, types)
    .chain(([n, m]) =>
      fc.record({ size: fc.constant(n), valuations: exactly(valuation(n), m), weights: weightsFor(m) }),
    );

export const between = (min, max) => fc.noBias(fc.integer({ min, max }));
