import type { Estimate } from '../support/statistics.js';
import { grouped, printable, withMargin } from '../support/text.js';

/** Inside a market all values run from 0 to 1. Both keys are absent unless people read them as money. */
export interface Money {
  readonly currency?: string;
  /** What a value of 1 is in the currency. */
  readonly scale?: number;
}

const PLAIN_DECIMALS = 6;
const CENT_DECIMALS = 2;
const MOST_DECIMALS = 15;
/** The digits that the scale keeps at least: in a saved price, in one that is shown, and in a sum. */
const SAVED_DIGITS = 5;
const PRICE_DIGITS = 4;
const TOTAL_DIGITS = 2;
const CURRENCY_CODE = /^[a-z]{3}$/i;

/** These two keys alone, where there is a currency. */
export function moneyOf({ currency, scale }: Money = {}): Money {
  return currency === undefined ? {} : { currency, scale };
}

/** The currency's own: 0 for JPY and 3 for KWD. Any other name has 2, and so has none. */
export function currencyDecimals({ currency = '' }: Money): number {
  if (!CURRENCY_CODE.test(currency)) return CENT_DECIMALS;
  const format = new Intl.NumberFormat('en-US', { style: 'currency', currency });
  return format.resolvedOptions().maximumFractionDigits ?? CENT_DECIMALS;
}

function decimalsFor(digits: number, scale: number, least: number): number {
  return Math.max(least, digits - 1 - Math.floor(Math.log10(scale)));
}

/** Of the prices in JSON and CSV. They are released, so they do not follow the currency. */
export function savedDecimals({ scale }: Money): number {
  return scale === undefined ? PLAIN_DECIMALS : decimalsFor(SAVED_DIGITS, scale, CENT_DECIMALS);
}

/** Of the prices that people read: the currency's own, unless the budgets are too small for those. */
export function priceDecimals(money: Money): number {
  if (money.scale === undefined) return PLAIN_DECIMALS;
  return decimalsFor(PRICE_DIGITS, money.scale, currencyDecimals(money));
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

/** A price, or a revenue per buyer, as people read it. A list's prices must come from `shownSteps`. */
export function showPrice(value: number, money: Money): string {
  return grouped(inMoney(value, money), priceDecimals(money));
}

function totalDecimals(money: Money): number {
  return decimalsFor(TOTAL_DIGITS, money.scale ?? 1, currencyDecimals(money));
}

/** A sum over many rounds, as people read it. */
export function showTotal(value: number, money: Money): string {
  return showMoney(value * (money.scale ?? 1), money);
}

/** The same for a sum that is in the currency already. */
export function showMoney(amount: number, money: Money): string {
  return grouped(amount, totalDecimals(money));
}

/** A mean of such sums, and half the width of its interval. */
export function showEstimate({ mean, ci95 }: Estimate, money: Money): string {
  return withMargin(mean, ci95, totalDecimals(money));
}

/** A figure in a sentence, with the currency if there is one. */
export function withUnit(figure: string, { currency }: Money): string {
  return currency === undefined ? figure : `${figure} ${printable(currency)}`;
}

/** A heading, with the currency if there is one. */
export function withCurrency(heading: string, { currency }: Money): string {
  return currency === undefined ? heading : `${heading} (${currency})`;
}
