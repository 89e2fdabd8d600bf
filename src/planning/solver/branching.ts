import type { Market } from '../../market/market.js';
import type { Basis } from './lp/basis.js';
import { knotAt, splitAtKnot, splitInSegment, type Domain, type Knot } from './domain.js';

/** What the linear program sells one type: shares of knots, by rising position in her domain. */
export type Lottery = readonly { readonly position: number; readonly share: number }[];

export interface Branch {
  readonly type: number;
  /** How far her lottery is from any real amount. */
  readonly spread: number;
  readonly halves: () => [Domain, Domain];
}

export function lotteriesOf(basis: Basis, domains: readonly Domain[]): Lottery[] {
  const lotteries = domains.map((): Lottery[number][] => []);
  basis.variables.forEach(({ type, knot }, r) => {
    const position = knot && basis.values[r] > 1e-9 ? domains[type].knots.indexOf(knot) : -1;
    if (position >= 0) lotteries[type].push({ position, share: basis.values[r] });
  });
  return lotteries.map((lottery) =>
    lottery.length > 0 ? lottery.sort((a, b) => a.position - b.position) : [{ position: 0, share: 1 }],
  );
}

/** A lottery over the two ends of one segment is the same as the amount between them. */
function amountBetween(lottery: Lottery, { knots, joined }: Domain): number | undefined {
  if (lottery.length !== 2) return undefined;
  const [low, high] = lottery;
  if (high.position !== low.position + 1 || !joined[low.position]) return undefined;
  const [from, to] = [knots[low.position].amount, knots[high.position].amount];
  return from + ((to - from) * high.share) / (low.share + high.share);
}

export function rounded(market: Market, lottery: Lottery, domain: Domain): Knot {
  const amount = amountBetween(lottery, domain);
  if (amount !== undefined) return knotAt(market, Math.round(amount));
  return domain.knots[lottery.reduce((a, b) => (b.share > a.share ? b : a)).position];
}

/** A split of the domain that cuts the lottery off, unless it is a whole amount already. */
export function branchOn(market: Market, type: number, lottery: Lottery, domain: Domain): Branch | undefined {
  if (lottery.length === 1) return undefined;
  const [first, last] = [lottery[0], lottery[lottery.length - 1]];
  const [low, high] = [domain.knots[first.position], domain.knots[last.position]];
  const distance = low.values.reduce((most, value, i) => Math.max(most, high.values[i] - value), 0);
  const amount = amountBetween(lottery, domain);
  if (amount !== undefined) {
    const fraction = Math.abs(amount - Math.round(amount));
    if (fraction < 1e-7) return undefined;
    const halves = () => splitInSegment(market, domain, first.position, Math.floor(amount));
    return { type, spread: (fraction * distance) / (high.amount - low.amount), halves };
  }
  const middle = (first.position + last.position) >> 1;
  const spread = distance * (1 - Math.max(...lottery.map(({ share }) => share)));
  return { type, spread, halves: () => splitAtKnot(domain, middle) };
}

/** A split that needs no lottery, for when the simplex method gave none that can be trusted. */
export function halve(market: Market, type: number, domain: Domain): Branch | undefined {
  const last = domain.knots.length - 1;
  if (last === 0) return undefined;
  const middle = Math.floor((domain.knots[0].amount + domain.knots[last].amount) / 2);
  const halves = () =>
    last === 1 && domain.joined[0]
      ? splitInSegment(market, domain, 0, middle)
      : splitAtKnot(domain, last >> 1);
  return { type, spread: domain.knots[last].values[type] - domain.knots[0].values[type], halves };
}
