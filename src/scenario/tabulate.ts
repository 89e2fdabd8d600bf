import { messageWithLine } from '../process/user-lines.js';
import { LIMITS } from '../support/limits.js';
import type { Point } from '../market/valuation.js';
import { grouped, quote } from '../support/text.js';

const ERROR = 1e-7;
/** Up to this size every amount is looked at. */
const EXHAUSTIVE = 4096;
/** Uneven, so that a regular staircase cannot meet its chord at all three. */
const PROBES = [0.23, 0.5, 0.81];

/**
 * A valuation function as a table, so that logs and workers can carry it and the planner can bound it.
 * Segments are halved until they are straight to within 1e-7 at three probes.
 */
export function tabulate(
  valuation: (n: number) => number,
  size: number,
  fail: (message: string) => never,
): Point[] {
  const at = (n: number): Point => {
    let value: unknown;
    try {
      value = valuation(n);
    } catch (error) {
      fail(`it threw at n = ${n}: ${messageWithLine(error)}`);
    }
    if (typeof value === 'number' && value >= 0 && value <= 1) return [n, value + 0];
    return fail(`it gives ${quote(value)} at n = ${n}. Values must be numbers from 0 to 1.`);
  };

  const points = [at(1)];
  function cover([from, low]: Point, end: Point): void {
    const [to, high] = end;
    if (high < low - 1e-12)
      fail(`it falls from ${low} at n = ${from} to ${high} at n = ${to}. Values must never fall.`);
    const bends = (share: number) => {
      const [n, value] = at(from + Math.round(share * (to - from)));
      return Math.abs(value - low - ((high - low) * (n - from)) / (to - from)) > ERROR;
    };
    if (to - from > 1 && (size <= EXHAUSTIVE || PROBES.some(bends))) {
      const middle = at(Math.floor((from + to) / 2));
      cover([from, low], middle);
      cover(middle, end);
    } else if (points.push([to, Math.max(high, points[points.length - 1][1])]) > LIMITS.pointsPerType) {
      fail(`it is too jagged to follow with ${grouped(LIMITS.pointsPerType)} points. Give it as a table.`);
    }
  }
  for (let n = 1; n < size; n *= 2) cover(at(n), at(Math.min(size, 2 * n)));
  return points;
}
