import type { Market } from '../../market/market.js';
import { splitAtKnot, splitInSegment, type Domain } from './domain.js';
import { amountBetween, type Lottery } from './lottery.js';

/** A way to split one type's domain in two. The halves are made on request, as most are never tried. */
export interface Branch {
  readonly type: number;
  /** How far, in value, her lottery is from any real amount. The widest tends to lower the bound most. */
  readonly spread: number;
  readonly halves: () => [Domain, Domain];
}

/** An amount this close to a whole number is whole, but for rounding noise. */
const WHOLE = 1e-7;

const widestFirst = (a: Branch, b: Branch) => b.spread - a.spread;

/** A branch for each type whose lottery is not a real amount. */
export function branchesFrom(
  market: Market,
  lotteries: readonly Lottery[],
  domains: readonly Domain[],
): Branch[] {
  return lotteries
    .flatMap((lottery, type) => branchOn(market, type, lottery, domains[type]) ?? [])
    .sort(widestFirst);
}

/** A branch for each type with several amounts left, for when no lottery can be trusted to give one. */
export function halvings(market: Market, domains: readonly Domain[]): Branch[] {
  return domains.flatMap((domain, type) => halve(market, type, domain) ?? []).sort(widestFirst);
}

/** A split of the domain that cuts the lottery off, unless it is a whole amount already. */
function branchOn(market: Market, type: number, lottery: Lottery, domain: Domain): Branch | undefined {
  if (lottery.length === 1) return undefined;
  const first = lottery[0];
  const last = lottery[lottery.length - 1];
  const low = domain.knots[first.position];
  const high = domain.knots[last.position];
  const distance = low.values.reduce((most, value, i) => Math.max(most, high.values[i] - value), 0);
  const amount = amountBetween(lottery, domain);
  if (amount !== undefined) {
    const fraction = Math.abs(amount - Math.round(amount));
    if (fraction < WHOLE) return undefined;
    const halves = () => splitInSegment(market, domain, first.position, Math.floor(amount));
    return { type, spread: (fraction * distance) / (high.amount - low.amount), halves };
  }
  const middle = (first.position + last.position) >> 1;
  const spread = distance * (1 - Math.max(...lottery.map(({ share }) => share)));
  return { type, spread, halves: () => splitAtKnot(domain, middle) };
}

function halve(market: Market, type: number, domain: Domain): Branch | undefined {
  const last = domain.knots.length - 1;
  if (last === 0) return undefined;
  const middle = Math.floor((domain.knots[0].amount + domain.knots[last].amount) / 2);
  const halves = () =>
    last === 1 && domain.joined[0]
      ? splitInSegment(market, domain, 0, middle)
      : splitAtKnot(domain, last >> 1);
  return { type, spread: domain.knots[last].values[type] - domain.knots[0].values[type], halves };
}
