import type { Market } from '../../market/market.js';
import { aroundChord } from '../../market/valuation.js';
import { bestBy } from '../../market/weights.js';

/**
 * A segment is the range of amounts between two neighbouring knots. It is straight if every valuation is
 * linear on it, and otherwise curved.
 */
export interface Segment {
  readonly from: number;
  readonly to: number;
  /** Every type's value at `from`. */
  readonly values: readonly number[];
  /** Per type, how far her valuation rises above, and sinks below, the line between its ends. */
  readonly above: readonly number[];
  readonly below: readonly number[];
  /** The largest of those distances, and the amount at which it occurs. */
  readonly error: number;
  readonly cut: number;
}

/** A distance this small is rounding noise. */
const STRAIGHT = 1e-14;

/** Searches at nearby weights cut the same segments again and again, and powers are dear to compute. */
const measured = new WeakMap<Market, Map<number, Segment[]>>();
/** Caps the memory that one market's segments take. */
const MOST_MEASURED = 50_000;

function segment(market: Market, from: number, to: number): Segment {
  const known = measured.get(market) ?? new Map<number, Segment[]>();
  const found = known.get(from)?.find((other) => other.to === to);
  if (found) return found;
  if (known.size >= MOST_MEASURED) known.clear();
  const fresh = measure(market, from, to);
  known.set(from, [...(known.get(from) ?? []), fresh]);
  measured.set(market, known);
  return fresh;
}

function measure({ types }: Market, from: number, to: number): Segment {
  const strays = types.map(({ valuation, budget }) => {
    const { above, below, farthest } = aroundChord(valuation, from, to);
    const scaled = (distance: number) => (distance > STRAIGHT ? budget * distance : 0);
    return { above: scaled(above), below: scaled(below), error: scaled(Math.max(above, below)), farthest };
  });
  const { error, farthest } = bestBy(strays, (stray) => stray.error);
  const above = strays.map((stray) => stray.above);
  const below = strays.map((stray) => stray.below);
  return { from, to, values: types.map(({ value }) => value(from)), above, below, error, cut: farthest };
}

/** Cuts the worst piece until there are `count` pieces or all are straight. */
export function pieces(market: Market, from: number, to: number, count: number): Segment[] {
  const parts = [segment(market, from, to)];
  while (parts.length < count) {
    const worst = bestBy(parts, (part) => part.error);
    if (worst.error === 0) break;
    const halves = [segment(market, worst.from, worst.cut), segment(market, worst.cut, worst.to)];
    parts.splice(parts.indexOf(worst), 1, ...halves);
  }
  return parts;
}
