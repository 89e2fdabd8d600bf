import type { Market } from '../market/market.js';
import { corners, farthestFromChord } from '../market/valuation.js';
import { bestBy } from '../market/weights.js';

/** An amount, with every type's value for it. */
export interface Knot {
  readonly amount: number;
  readonly values: readonly number[];
  /** On the segments beside this knot, no valuation is farther than this from a straight line. */
  readonly error: number;
}

/** The amounts that one type may still be sold: its knots, and what lies between the joined ones. */
export interface Domain {
  readonly knots: readonly Knot[];
  /** Whether the amounts strictly between knots k and k + 1 belong too. */
  readonly joined: readonly boolean[];
}

/** Tables with up to this many corners are taken whole. Other markets start coarse and are refined. */
const WHOLE_TABLE = 256;
const COARSE = 32;
/** A distance this small is rounding noise. */
const STRAIGHT = 1e-14;

export function knotAt(market: Market, amount: number, error = 0): Knot {
  return { amount, values: market.types.map(({ value }) => value(amount)), error };
}

interface Segment {
  readonly from: number;
  readonly to: number;
  readonly error: number;
  /** Where the error is greatest. */
  readonly cut: number;
  /** Every type's value at `from`. */
  readonly values: readonly number[];
}

/** Searches at nearby weights cut the same segments again and again, and powers are dear to compute. */
const measured = new WeakMap<Market, Map<number, Segment[]>>();
const MOST_MEASURED = 50_000;

function segment(market: Market, from: number, to: number): Segment {
  const known = measured.get(market) ?? new Map<number, Segment[]>();
  const found = known.get(from)?.find((other) => other.to === to);
  if (found) return found;
  if (known.size >= MOST_MEASURED) known.clear();
  const fresh = measure(market, from, to);
  measured.set(market, known.set(from, [...(known.get(from) ?? []), fresh]));
  return fresh;
}

function measure(market: Market, from: number, to: number): Segment {
  let [error, cut] = [0, from];
  for (const { valuation, budget } of market.types) {
    const { amount, distance } = farthestFromChord(valuation, from, to);
    if (budget * distance > Math.max(error, STRAIGHT)) [error, cut] = [budget * distance, amount];
  }
  return { from, to, error, cut, values: knotAt(market, from).values };
}

/** Cuts the worst piece until there are `count` pieces or all are straight. */
function pieces(market: Market, from: number, to: number, count: number): Segment[] {
  const parts = [segment(market, from, to)];
  while (parts.length < count) {
    const worst = bestBy(parts, (part) => part.error);
    if (worst.error === 0) break;
    const halves = [segment(market, worst.from, worst.cut), segment(market, worst.cut, worst.to)];
    parts.splice(parts.indexOf(worst), 1, ...halves);
  }
  return parts;
}

/** Each type's domain before any branching. It does not depend on the weights. */
export function initialDomains(market: Market): Domain[] {
  const inner = new Set(market.types.flatMap(({ valuation }) => corners(valuation, 0, market.size)));
  if (inner.size > WHOLE_TABLE || market.types.some(({ valuation }) => valuation.kind !== 'table')) {
    const whole = { knots: [knotAt(market, 0), knotAt(market, market.size)], joined: [true] };
    const coarse = refined(market, whole, new Set([0]), COARSE);
    return market.types.map(() => coarse);
  }
  const knots = [0, ...[...inner].sort((a, b) => a - b), market.size].map((n) => knotAt(market, n));
  return market.types.map((_, type) => undominated(knots, type));
}

/** Cuts the chosen segments into up to `count` pieces each, which shrinks the errors of their knots. */
export function refined(market: Market, domain: Domain, chosen: ReadonlySet<number>, count: number): Domain {
  const knots: Knot[] = [];
  const joined: boolean[] = [];
  let before = 0;
  domain.knots.forEach((knot, k) => {
    const parts = domain.joined[k]
      ? pieces(market, knot.amount, domain.knots[k + 1].amount, chosen.has(k) ? count : 1)
      : [{ from: knot.amount, to: knot.amount, error: 0, values: knot.values }];
    for (const { from, to, error, values } of parts) {
      knots.push({ amount: from, values, error: Math.max(before, error) });
      joined.push(to - from > 1);
      before = error;
    }
  });
  return { knots, joined };
}

/**
 * Drops what `type` never needs. One amount dominates another if she values it no less and it tempts no
 * other type more: swapping it in keeps every constraint and loses no revenue.
 */
function undominated(knots: readonly Knot[], type: number): Domain {
  const covers = (a: Knot, b: Knot): boolean => {
    const gain = a.values[type] - b.values[type];
    if (gain < 0) return false;
    for (let i = 0; i < a.values.length; i++) if (a.values[i] - b.values[i] > gain) return false;
    return true;
  };
  // Values never fall, so only equal ones can cover each other; the smaller amount then wins.
  const beats = (a: Knot, b: Knot) => covers(a, b) && (a.amount < b.amount || !covers(b, a));
  const joined = knots.map((knot, k) => {
    const next = knots.at(k + 1);
    if (!next || next.amount - knot.amount === 1) return false;
    return !knots.some((other) => covers(other, knot) && covers(other, next));
  });
  return keeping(
    { knots, joined },
    (k) => joined[k] || joined[k - 1] || !knots.some((a) => beats(a, knots[k])),
  );
}

function keeping(domain: Domain, keep: (k: number) => boolean): Domain {
  const knots: Knot[] = [];
  const joined: boolean[] = [];
  for (let k = 0; k < domain.knots.length; k++) {
    if (!keep(k)) continue;
    knots.push(domain.knots[k]);
    joined.push(domain.joined[k]);
  }
  return { knots, joined };
}

/** Keeps the promising knots and their segments. A score is linear on a segment, so its ends decide. */
export function pruned(domain: Domain, promising: readonly boolean[]): Domain {
  const joined = domain.joined.map((isJoined, k) => isJoined && (promising[k] || promising[k + 1]));
  return keeping(
    { knots: domain.knots, joined },
    (k) => promising[k] || joined[k] || (k > 0 && joined[k - 1]),
  );
}

/** Two domains that cover this one: up to knot k, and from there on. */
export function splitAtKnot({ knots, joined }: Domain, k: number): [Domain, Domain] {
  const start = joined[k] ? k : k + 1;
  return [
    { knots: knots.slice(0, k + 1), joined: [...joined.slice(0, k), false] },
    { knots: knots.slice(start), joined: joined.slice(start) },
  ];
}

/** Two domains that cover this one: up to `amount`, which lies on segment k, and beyond it. */
export function splitInSegment(market: Market, domain: Domain, k: number, amount: number): [Domain, Domain] {
  const [low, high] = [domain.knots[k], domain.knots[k + 1]];
  // A part of a segment can be twice as far from its own chord as from the whole segment's.
  const error = 2 * Math.min(low.error, high.error);
  const added = [amount, amount + 1].filter((n) => n > low.amount && n < high.amount);
  const ends = [low, high].map((knot) => (knot.error < error ? { ...knot, error } : knot));
  const middle = [ends[0], ...added.map((n) => knotAt(market, n, error)), ends[1]];
  const links = middle.slice(1).map((knot, at) => knot.amount - middle[at].amount > 1);
  const whole = {
    knots: domain.knots.toSpliced(k, 2, ...middle),
    joined: domain.joined.toSpliced(k, 1, ...links),
  };
  return splitAtKnot(whole, amount === low.amount ? k : k + 1);
}
