import type { Market } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import type { Offer } from '../market/offer.js';
import { priceOf, printableSteps } from '../market/price-list.js';
import type { Point } from '../market/valuation.js';
import { printable } from '../support/text.js';
import type { CurveData, MarketData } from './data.js';

/** Six digits are more than a chart shows, and keep the page small. */
export function brief(value: number): number {
  return Number(value.toPrecision(6));
}

/** A printable price without the noise in its last digits. */
const compact = (price: number) => Number(price.toPrecision(13));

export function curveData({ steps: exact, amounts }: Offer, money: Money): CurveData {
  const steps = printableSteps(exact, money);
  // A plug-in's curve may have thousands of steps. Those that someone buys are enough to draw.
  const shown =
    steps.length <= 32 ? steps : steps.filter((s, k) => k === steps.length - 1 || amounts.includes(s.upTo));
  return {
    steps: shown.map(({ upTo, price }) => ({ upTo, price: compact(price) })),
    amounts,
    payments: amounts.map((amount) => compact(priceOf(steps, amount))),
  };
}

export function marketData(
  about: Money & { name: string },
  { size, types }: Market,
  optimal: Offer,
): MarketData {
  const spread = Array.from({ length: 101 }, (_, k) => [size ** (k / 100), (size * k) / 100]).flat();
  const amounts = [...new Set([...spread.map(Math.round), ...optimal.amounts])].sort((a, b) => a - b);
  return {
    name: printable(about.name),
    ...moneyOf(about),
    size,
    types: types.map((type) => ({
      name: printable(type.name),
      values: amounts.map((n): Point => [n, brief(type.value(n))]),
    })),
    optimal: curveData(optimal, about),
  };
}
