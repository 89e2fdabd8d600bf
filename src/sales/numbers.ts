import { quote } from '../support/text.js';
import { parseNumber, provenMark, type Decimal } from '../tables/numbers.js';

/** Refuses the input. Its message has the problem and the cure, and whoever gives it adds the place. */
export type Fail = (problem: string) => never;

/** The decimal mark of the prices, for a number such as "1.500" that does not show its own. */
export type MarkFor = (text: string) => Decimal | undefined;

/** A currency's sign or code. */
export const UNIT = /[A-Z]{0,2}\p{Sc}|[A-Z]{3}|kr\.?|zł|Kč/u;
const UNIT_AT_AN_END = new RegExp(`^(-?)(?:${UNIT.source}) ?| ?(?:${UNIT.source})$`, 'u');

const figuresOf = (text: string) => text.replace(UNIT_AT_AN_END, '$1');

/** NaN unless the text is a number. One that could have either decimal mark is read with `mark`. */
function numberIn(text: string, mark: Decimal): number {
  const proven = provenMark(text);
  return text.endsWith('%') ? NaN : parseNumber(text, proven === '.' || proven === ',' ? proven : mark);
}

export const isPrice = (text: string) => Number.isFinite(numberIn(figuresOf(text), '.'));
export const isAmount = (text: string) => /^all$/i.test(text) || numberIn(text, '.') > 0;

/** The decimal mark that these prices prove, if they prove just one. */
export function markOf(prices: readonly string[]): Decimal | undefined {
  const marks = new Set(prices.map((text) => provenMark(figuresOf(text))));
  if (marks.has('.') === marks.has(',')) return undefined;
  return marks.has('.') ? '.' : ',';
}

export function readPrice(text: string, markFor: MarkFor, fail: Fail): number {
  const figures = figuresOf(text);
  const mark = provenMark(figures) === 'either' ? markFor(text) : '.';
  if (!mark) {
    const readings = [figures.replace(/[.,]/, ''), `${figures.replace(',', '.')}0`];
    fail(`${quote(text)} could be ${readings.join(' or ')}. Write such prices in one of those ways.`);
  }
  const price = numberIn(figures, mark);
  if (!Number.isFinite(price)) fail(`${quote(text)} is no price. Write a number, such as 70 or 69.50.`);
  if (price < 0) fail(`the price ${quote(text)} is negative. Write 0 or more.`);
  return price;
}

/** An amount or a count. In "5.000" and "5,000" the mark divides thousands, unless it is the prices' decimal mark. */
export function readWhole(what: string, text: string, markFor: MarkFor, fail: Fail): number {
  const mark = text.includes('.') ? '.' : ',';
  const isUnsure = provenMark(text) === 'either' && markFor(text) === mark;
  const value = isUnsure ? NaN : numberIn(text, mark === '.' ? ',' : '.');
  if (Number.isInteger(value) && value >= 0) return value;
  return fail(`the ${what} ${quote(text)} is no whole number of 0 or more. Write it in digits alone.`);
}

const isCode = (unit: string) => /^[A-Z]{3}$/.test(unit);

function signOf(unit: string): string {
  const style = { style: 'currency', currency: unit, currencyDisplay: 'narrowSymbol' } as const;
  const shown = isCode(unit) ? new Intl.NumberFormat('en', style).format(0) : unit;
  return /\p{Sc}/u.exec(shown)?.[0] ?? shown.replace(/[\d.\s]/g, '');
}

/** Whether two signs or codes can mean one currency, as "$" and "CAD" can. */
export function mayBeOneCurrency(one: string, other: string): boolean {
  return isCode(one) && isCode(other) ? one === other : signOf(one) === signOf(other);
}
