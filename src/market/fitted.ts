import type { MarketSpec } from './market.js';
import type { Point, Table, Valuation } from './valuation.js';

// What a market says of the parts of its curves that were fitted, and not measured.

export type FittedRow = readonly [amount: number, value: number, low: number, high: number];

export function measuredPoints({ points, band = [] }: Table): readonly Point[] {
  return points.slice(0, points.length - band.length);
}

/** The largest amount that was measured. A power law holds at every amount. */
export function measuredTo(valuation: Valuation): number {
  if (valuation.kind !== 'table') return Infinity;
  const { points, band = [] } = valuation;
  return points.at(-1 - band.length)?.[0] ?? 0;
}

/** The fitted points with their band. Undefined if there are none. */
export function fittedRows(valuation: Valuation): FittedRow[] | undefined {
  if (valuation.kind !== 'table') return undefined;
  const { points, band } = valuation;
  return band?.map(([amount, low, high], k) => [
    amount,
    points[points.length - band.length + k][1],
    low,
    high,
  ]);
}

/** The curve at one end of its band. One without a band stays as it is. */
export function bandEnd(valuation: Valuation, end: 'low' | 'high'): Valuation {
  if (valuation.kind !== 'table' || !valuation.band) return valuation;
  const fitted = valuation.band.map(([amount, low, high]): Point => [amount, end === 'low' ? low : high]);
  return { kind: 'table', points: [...measuredPoints(valuation), ...fitted] };
}

/** Whether this amount lies in the fitted part of that type's curve or, without a type, of any. */
export function isFitted({ types }: MarketSpec, amount: number, type?: number): boolean {
  return (type === undefined ? types : [types[type]]).some(
    ({ valuation }) => 'band' in valuation && amount > measuredTo(valuation),
  );
}

/** The market with every fitted curve at its band's low end. Undefined if nothing is fitted. */
export function lowEnd(market: MarketSpec): MarketSpec | undefined {
  const { size, types } = market;
  if (!isFitted(market, size)) return undefined;
  return {
    size,
    types: types.map(({ name, valuation, budget }) => ({
      name,
      valuation: bandEnd(valuation, 'low'),
      budget,
    })),
  };
}
