import type { Market } from '../../market/market.js';
import { corners } from '../../market/valuation.js';
import { pieces, type Segment } from './segments.js';

/**
 * A knot is an amount at which the planner has every type's value. Between knots it treats valuations as
 * straight lines, so a billion amounts need only a few dozen knots.
 */
export interface Knot {
  readonly amount: number;
  readonly values: readonly number[];
  /** Straight lines between neighbours' highs lie above the valuations, and those between their lows below. */
  readonly high: readonly number[];
  readonly low: readonly number[];
  /** The farthest that a high or a low is from its value. */
  readonly error: number;
}

/** A domain is the amounts that one type may still be sold: its knots, and what lies between joined ones. */
export interface Domain {
  readonly knots: readonly Knot[];
  /** Whether the amounts strictly between knots k and k + 1 belong too. */
  readonly joined: readonly boolean[];
}

/** Tables with up to this many corners are taken whole. Other markets start coarse and are refined. */
const WHOLE_TABLE = 256;
/** How many segments such a market starts with. */
const COARSE = 32;

/** A knot beside which every valuation is straight. */
export function knotAt(market: Market, amount: number): Knot {
  const values = market.types.map(({ value }) => value(amount));
  return { amount, values, high: values, low: values, error: 0 };
}

/** A knot whose highs and lows allow for the segments on both sides. */
function knotBetween(amount: number, values: readonly number[], before?: Segment, after?: Segment): Knot {
  return {
    amount,
    values,
    high: values.map((value, i) => value + Math.max(before?.above[i] ?? 0, after?.above[i] ?? 0)),
    low: values.map((value, i) => value - Math.max(before?.below[i] ?? 0, after?.below[i] ?? 0)),
    error: Math.max(before?.error ?? 0, after?.error ?? 0),
  };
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
  let before: Segment | undefined;
  domain.knots.forEach((knot, k) => {
    const [first, ...rest] = domain.joined[k]
      ? pieces(market, knot.amount, domain.knots[k + 1].amount, chosen.has(k) ? count : 1)
      : [undefined];
    // Any other knot stays the same object, because a basis knows its knots by identity.
    const isStale =
      chosen.has(k) || chosen.has(k - 1) || knot.error > Math.max(before?.error ?? 0, first?.error ?? 0);
    knots.push(isStale ? knotBetween(knot.amount, knot.values, before, first) : knot);
    joined.push(first !== undefined && first.to - first.from > 1);
    before = first;
    for (const part of rest as Segment[]) {
      knots.push(knotBetween(part.from, part.values, before, part));
      joined.push(part.to - part.from > 1);
      before = part;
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

/** Keeps the promising knots and their segments. The bound is linear on a segment, so its ends decide. */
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
  const low = domain.knots[k];
  const high = domain.knots[k + 1];
  const added = [amount, amount + 1].filter((n) => n > low.amount && n < high.amount);
  const middle = [low, ...added.map((n) => knotAt(market, n)), high];
  const links = middle.slice(1).map((knot, at) => knot.amount - middle[at].amount > 1);
  const cut = {
    knots: domain.knots.toSpliced(k, 2, ...middle),
    joined: domain.joined.toSpliced(k, 1, ...links),
  };
  // `knotAt` took the new segments for straight, so curved ones are measured again.
  const isCurved = low.error > 0 && high.error > 0;
  const whole = isCurved ? refined(market, cut, new Set(links.map((_, at) => k + at)), 1) : cut;
  return splitAtKnot(whole, amount === low.amount ? k : k + 1);
}
