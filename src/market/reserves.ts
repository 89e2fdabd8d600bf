import { createMarket, type BuyerType, type Market } from './market.js';
import type { Candidate } from './offer.js';
import { TIE } from './purchase.js';
import { valueAt, type Point, type Valuation } from './valuation.js';

// A buyer's reserve is the utility that she can have from rivals. Selling to her is then the lone seller's
// problem, with the valuation max(0, v(n) - reserve).

/** Buyers of one type with one reserve. */
export interface Shoppers {
  readonly type: number;
  readonly reserve: number;
  /** Their number, or their share. */
  readonly weight: number;
}

/** Each type's reserve, where these curves are on offer. */
export function reservesOf({ types }: Market, curves: readonly Pick<Candidate, 'steps'>[]): number[] {
  const steps = curves.flatMap((curve) => curve.steps);
  return types.map(({ value }) =>
    steps.reduce((most, { upTo, price }) => Math.max(most, value(upTo) - price), 0),
  );
}

/** By how much a type prefers this curve to her reserve. It is negative if she does not. */
export function advantageOf(
  market: Market,
  { amounts, payments, buys }: Candidate,
  type: number,
  reserve: number,
): number {
  return buys[type] ? market.types[type].value(amounts[type]) - payments[type] - reserve : -Infinity;
}

/** What a curve earns from these buyers, if it wins every tie. */
export function earnedFrom(market: Market, curve: Candidate, shoppers: readonly Shoppers[]): number {
  let total = 0;
  for (const { type, reserve, weight } of shoppers) {
    if (advantageOf(market, curve, type, reserve) >= -TIE) total += weight * curve.payments[type];
  }
  return total;
}

/** The lone seller's market that stands for these buyers, with a type for each. Undefined if none of them would pay. */
export function residualMarket(
  { size, types }: Market,
  shoppers: readonly Shoppers[],
): { market: Market; weights: number[] } | undefined {
  const open = shoppers.filter(
    ({ type, reserve, weight }) => weight > 0 && types[type].value(size) - reserve > TIE,
  );
  if (open.length === 0) return undefined;
  const lessened = open.map(({ type, reserve }) => lessenedBy(reserve, types[type]));
  return { market: createMarket({ size, types: lessened }), weights: open.map(({ weight }) => weight) };
}

function lessenedBy(reserve: number, { name, valuation, budget }: BuyerType) {
  return { name, budget, valuation: reserve === 0 ? valuation : lowered(valuation, reserve / budget) };
}

function lowered(valuation: Valuation, drop: number): Valuation {
  if (valuation.kind === 'power-law') return { ...valuation, alpha: valuation.alpha - drop };
  const above = valuation.points.filter(([, value]) => value > drop);
  const [[n1, v1]] = above;
  const [n0, v0] = valuation.points.findLast(([, value]) => value <= drop) ?? [0, 0];
  // The line leaves 0 between two whole amounts. With both as points, the table is exact at every whole amount.
  const last = Math.min(n1 - 1, Math.floor(n0 + ((drop - v0) * (n1 - n0)) / (v1 - v0)));
  const around = [last, last + 1]
    .filter((n) => n > 0 && n < n1)
    .map((n): Point => [n, valueAt(valuation, n)]);
  return { kind: 'table', points: [...around, ...above].map(([n, value]) => [n, Math.max(0, value - drop)]) };
}
