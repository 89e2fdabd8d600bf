import type { Market } from '../../market/market.js';
import { knotAt, type Domain, type Knot } from './domain.js';
import type { Basis } from './lp/basis.js';

/**
 * What the linear program sells one type in place of a single amount: shares of knots, which add up to 1,
 * by rising position in her domain. No real curve can sell that, but allowing it makes the problem linear.
 */
export type Lottery = readonly { readonly position: number; readonly share: number }[];

/** A share up to this is rounding noise. */
const LEAST_SHARE = 1e-9;

/** A program that was cut short may leave a type no valid share. She then gets her first knot. */
export function lotteriesOf(basis: Basis, domains: readonly Domain[]): Lottery[] {
  const lotteries = domains.map((): Lottery[number][] => []);
  basis.variables.forEach(({ type, knot }, r) => {
    const share = basis.values[r];
    const position = knot && share > LEAST_SHARE ? domains[type].knots.indexOf(knot) : -1;
    if (position >= 0) lotteries[type].push({ position, share });
  });
  return lotteries.map((lottery) =>
    lottery.length > 0 ? lottery.sort((a, b) => a.position - b.position) : [{ position: 0, share: 1 }],
  );
}

/** A lottery over the two ends of one segment is the same as an amount between them, whole or not. */
export function amountBetween(lottery: Lottery, { knots, joined }: Domain): number | undefined {
  if (lottery.length !== 2) return undefined;
  const [low, high] = lottery;
  if (high.position !== low.position + 1 || !joined[low.position]) return undefined;
  const from = knots[low.position].amount;
  const to = knots[high.position].amount;
  return from + ((to - from) * high.share) / (low.share + high.share);
}

/** A real amount in place of a lottery: the nearest on its segment, or else the knot with the largest share. */
export function rounded(market: Market, lottery: Lottery, domain: Domain): Knot {
  const amount = amountBetween(lottery, domain);
  if (amount !== undefined) return knotAt(market, Math.round(amount));
  return domain.knots[lottery.reduce((a, b) => (b.share > a.share ? b : a)).position];
}
