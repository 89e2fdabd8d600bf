import { grouped } from '../support/text.js';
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

/** The key is absent unless a curve was extended. */
export interface Fitted {
  /** Past this amount, some type's values were fitted and not measured. */
  readonly fittedFrom?: number;
}

export function fittedFrom({ types }: MarketSpec): Fitted {
  const ends = types.flatMap(({ valuation }) => ('band' in valuation ? measuredTo(valuation) : []));
  return ends.length > 0 ? { fittedFrom: Math.min(...ends) } : {};
}

export function isFitted(market: MarketSpec): boolean {
  return 'fittedFrom' in fittedFrom(market);
}

/** An amount in a table, which says so if its value was fitted. */
export function showAmount(amount: number, { fittedFrom = Infinity }: Fitted): string {
  return `${amount > fittedFrom ? '(fitted) ' : ''}${grouped(amount)}`;
}

/** The market with every fitted curve at its band's low end. Undefined if nothing is fitted. */
export function lowEnd(market: MarketSpec): MarketSpec | undefined {
  const { size, types } = market;
  if (!isFitted(market)) return undefined;
  return {
    size,
    types: types.map(({ name, valuation, budget }) => ({
      name,
      valuation: bandEnd(valuation, 'low'),
      budget,
    })),
  };
}
