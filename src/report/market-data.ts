import { bandEnd, measuredTo } from '../market/fitted.js';
import type { BuyerType, Market } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import type { Offer } from '../market/offer.js';
import { priceOf, shownSteps } from '../market/price-list.js';
import { valueAt, type BandRow, type Point } from '../market/valuation.js';
import { printable } from '../support/text.js';
import type { CurveData, MarketData, TypeData } from './data.js';

const MOST_STEPS_DRAWN = 12;

/** Six digits are more than a chart shows, and keep the page small. */
export function brief(value: number): number {
  return Number(value.toPrecision(6));
}

/** Enough digits for the cents of any total that a tooltip shows. */
export const fine = (total: number) => Number(total.toPrecision(12));

/** A printable price without the noise in its last digits. */
const compact = (price: number) => Number(price.toPrecision(13));

export function curveData({ steps: exact, amounts }: Offer, money: Money): CurveData {
  const steps = shownSteps(exact, money);
  // A plug-in's curve may have thousands of steps. Those that someone buys are enough to draw.
  const shown =
    steps.length <= MOST_STEPS_DRAWN
      ? steps
      : steps.filter((s, k) => k === steps.length - 1 || amounts.includes(s.upTo));
  return {
    steps: shown.map(({ upTo, price }) => ({ upTo, price: compact(price) })),
    amounts,
    payments: amounts.map((amount) => compact(priceOf(steps, amount))),
  };
}

/** Valuations at enough amounts to draw them, on a log axis or a linear one, and at each of `marked`. */
export function typesData({ size, types }: Market, marked: readonly number[]): MarketData['types'] {
  const spread = Array.from({ length: 101 }, (_, k) => [size ** (k / 100), (size * k) / 100]).flat();
  return types.map((type): TypeData => {
    const end = Math.min(size, measuredTo(type.valuation));
    const amounts = [...new Set([...spread.map(Math.round), ...marked, end])].sort((a, b) => a - b);
    return {
      name: printable(type.name),
      values: amounts.map((n): Point => [n, brief(type.value(n))]),
      ...(end < size && { measuredTo: end }),
      ...('band' in type.valuation && { band: bandAt(type, amounts.slice(amounts.indexOf(end))) }),
    };
  });
}

function bandAt({ valuation, budget }: BuyerType, amounts: readonly number[]): BandRow[] {
  const low = bandEnd(valuation, 'low');
  const high = bandEnd(valuation, 'high');
  return amounts.map((n) => [n, brief(budget * valueAt(low, n)), brief(budget * valueAt(high, n))]);
}

export function marketData(about: Money & { name: string }, market: Market, optimal: Offer): MarketData {
  return {
    name: printable(about.name),
    ...moneyOf(about),
    size: market.size,
    types: typesData(market, optimal.amounts),
    optimal: curveData(optimal, about),
  };
}
