import { grouped } from '../support/text.js';

/** Inside a market all values run from 0 to 1. Both keys are absent unless people read them as money. */
export interface Money {
  readonly currency?: string;
  /** What a value of 1 is in the currency. */
  readonly scale?: number;
}

const PLAIN_DECIMALS = 6;
const CENT_DECIMALS = 2;
const MOST_DECIMALS = 15;
/** A price in a currency has cents, and more decimals where it needs them for this many digits. */
const LEAST_MONEY_DIGITS = 5;

/** These two keys alone, where there is a currency. */
export function moneyOf({ currency, scale }: Money = {}): Money {
  return currency === undefined ? {} : { currency, scale };
}

export function priceDecimals({ scale }: Money): number {
  if (scale === undefined) return PLAIN_DECIMALS;
  return Math.max(CENT_DECIMALS, LEAST_MONEY_DIGITS - 1 - Math.floor(Math.log10(scale)));
}

/** The decimals that the multiples of a unit need. */
export function unitDecimals(unit: number): number {
  let decimals = 0;
  while (decimals < MOST_DECIMALS && Number(unit.toFixed(decimals)) !== inMoney(unit, {})) decimals++;
  return decimals;
}

/** Without the noise that a product leaves in the last digits. */
export function inMoney(value: number, { scale = 1 }: Money): number {
  return Number((value * scale).toPrecision(15));
}

/** A price, or a revenue per buyer, as people read it. It has no separators, so it can be typed in again. */
export function showPrice(value: number, money: Money, decimals = priceDecimals(money)): string {
  return inMoney(value, money).toFixed(decimals);
}

/** A sum over many rounds, as people read it. */
export function showTotal(value: number, { scale = 1 }: Money): string {
  return grouped(value * scale, CENT_DECIMALS);
}

/** A heading, with the currency if there is one. */
export function withCurrency(heading: string, { currency }: Money): string {
  return currency === undefined ? heading : `${heading} (${currency})`;
}
