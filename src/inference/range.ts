import { sum } from '../market/weights.js';

/** The chance left out at each end. */
const TAIL = 0.05;

/** What is expected, and the ends between which the truth lies with a chance of 90%. */
export interface Range {
  readonly mean: number;
  readonly low: number;
  readonly high: number;
}

export function rangeOf(draws: readonly number[]): Range {
  const sorted = Float64Array.from(draws).sort();
  const outside = Math.floor(TAIL * draws.length);
  return { mean: sum(draws) / draws.length, low: sorted[outside], high: sorted[draws.length - 1 - outside] };
}
