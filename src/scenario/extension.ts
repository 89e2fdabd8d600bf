import { CHECKED_REACH, extended, LEAST_POINTS } from '../market/fit.js';
import { bandEnd, fittedRows, measuredPoints, measuredTo } from '../market/fitted.js';
import type { MarketSpec } from '../market/market.js';
import type { Table, Valuation } from '../market/valuation.js';
import { grouped, plural, quote } from '../support/text.js';
import type { TypeInput } from './types.js';

export interface Reach {
  readonly size: number;
  /** Undefined leaves each table as it was written: fitted if it has a band, as in a log, and otherwise flat. */
  readonly extend: boolean | undefined;
  /** For a table that does not name its own. */
  readonly ceiling: number;
}

/** A type's levelled table as the market takes it: fitted up to its size, or only as it was measured. */
export function reaching(name: string, table: Table, reach: Reach, fail: (message: string) => never): Table {
  const { size, extend = table.band !== undefined } = reach;
  if (extend && table.band?.at(-1)?.[0] === size) return table;
  const points = measuredPoints(table);
  if (!extend || measuredTo(table) >= size) return { kind: 'table', points };
  if (points.length < LEAST_POINTS) {
    fail(
      `${quote(name)} was measured at ${plural(points.length, 'size')}, and a fit needs ${LEAST_POINTS}. Measure it at more sizes, or take the curves as flat with --no-extend.`,
    );
  }
  return extended(points, size, table.ceiling ?? reach.ceiling);
}

/** Whether a band that was written out belongs to the last points of its table, holds them, and never falls. */
export function hasSoundBand(table: Table): boolean {
  const { points, band } = table;
  if (!band) return true;
  const first = points.length - band.length;
  const neverFalls = (end: Valuation) =>
    'points' in end && end.points.every(([, value], k) => k === 0 || value >= end.points[k - 1][1]);
  return (
    first > 0 &&
    (fittedRows(table) ?? []).every(
      ([amount, value, low, high], k) => amount === points[first + k][0] && low <= value && value <= high,
    ) &&
    neverFalls(bandEnd(table, 'low')) &&
    neverFalls(bandEnd(table, 'high'))
  );
}

/** How the measured curves reach the market's size, if there is anything to say. `isAsked` is its own `extend`. */
export function reachNote(
  { size, types }: MarketSpec,
  written: readonly TypeInput[],
  isAsked: boolean | undefined,
  isBelieved: boolean,
): string | undefined {
  // A function is sampled into a table, which is no measurement.
  const tables = types.flatMap(({ valuation }, type) =>
    'points' in written[type].valuation ? valuation : [],
  );
  const fitted = tables.filter((table) => 'band' in table).map(measuredTo);
  if (fitted.length > 0) return fitNote(fitted, size, isBelieved ? 'believed curve' : 'curve');
  const measured = Math.max(...tables.map(measuredTo));
  if (measured > 0 && size > measured)
    return `The market has ${grouped(size)} data points, but no curve was measured past ${grouped(measured)}. Tables are taken as flat from there. Add --extend to go on by a fitted curve.`;
  if (!isAsked) return undefined;
  return tables.length > 0
    ? `There is nothing to extend: the ${isBelieved ? 'believed' : "market's"} curves were measured up to all ${grouped(size)} data points. Give the size of all your data with --size.`
    : 'Only measured curves are extended, and this market has none. Its formulas hold at every size.';
}

/** `ends` has the last measured size of each fitted curve. */
function fitNote(ends: readonly number[], size: number, noun: string): string {
  const least = Math.min(...ends);
  const from = `${ends.every((end) => end === least) ? '' : 'as few as '}${grouped(least)}`;
  const caution =
    size > CHECKED_REACH * least
      ? ` The band was checked only up to ${CHECKED_REACH} times the measured sizes, so measure a larger size if you can.`
      : '';
  return `Extended ${plural(ends.length, noun)} from ${from} to ${grouped(size)} data points. Those values are fitted, not measured.${caution}`;
}
