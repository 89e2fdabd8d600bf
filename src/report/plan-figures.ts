import { ONE_PERCENT } from '../commands/plan/found.js';
import type { Plan } from '../commands/plan.js';
import { showAmount } from '../market/fitted.js';
import { currencyDecimals, priceDecimals, showPrice, unitDecimals, withUnit } from '../market/money.js';
import { listDecimals, priceOf } from '../market/price-list.js';
import type { Step } from '../market/steps.js';
import { grouped, listed, percent, plural } from '../support/text.js';
import { chanceCells, chanceHeadings } from './advice-figures.js';

/** A price list, and who buys what from it. */
export interface ListFigures {
  /** The amount and the price of each step. */
  readonly steps: readonly string[][];
  readonly headings: readonly string[];
  /** For each type, under those headings. */
  readonly purchases: readonly (readonly string[])[];
}

/** A plan in words and figures, the same for the terminal and the page. */
export interface PlanFigures {
  /** What the list earns per buyer, and how that compares, in one sentence. */
  readonly verdict: string;
  /** A name, a label, a revenue per buyer and a remark. None repeats the list's own, which is in the verdict. */
  readonly revenues: readonly (readonly [string, string, string, string])[];
  readonly list: ListFigures;
  /** The user's own list. */
  readonly given?: ListFigures;
  /** What wrong valuations would do. */
  readonly warnings: readonly string[];
}

/** A list that keeps less than this share of its revenue gets advice. */
const MUCH_LESS = 0.9;
/** What cutting the prices costs is not worth a figure, while the list keeps this share. */
const NEARLY_ALL = 0.99;
/** Revenues that differ by less than this share are equal. */
const TIE = 1e-6;

export function planFigures(plan: Plan): PlanFigures {
  const { priceList, spreads, given } = plan;
  const buyers = plan.types.map(({ listAmount, chances }) => ({ amount: listAmount, chances }));
  return {
    verdict: verdictOf(plan),
    revenues: revenuesOf(plan),
    list: listFigures(plan, priceList, buyers, decimalsOf(plan)),
    given:
      given &&
      listFigures(plan, given.priceList, given.types, listDecimals(given.priceList, priceDecimals(plan))),
    warnings: [spreads ? [] : warningOf(plan), warningOfFit(plan) ?? []].flat(),
  };
}

function decimalsOf(plan: Plan): number {
  const { roundPrices } = plan;
  return roundPrices ? Math.max(currencyDecimals(plan), unitDecimals(roundPrices)) : priceDecimals(plan);
}

/** Whether the list earns this, but for the cutting of its prices. */
function earnsAlike({ revenue, listRevenue }: Plan, other: number): boolean {
  const uncut = listRevenue >= NEARLY_ALL * revenue ? revenue : listRevenue;
  return (
    other >= (1 - TIE) * Math.min(listRevenue, uncut) && other <= (1 + TIE) * Math.max(listRevenue, uncut)
  );
}

function comparedWith(plan: Plan, other: number, name: string): string {
  if (earnsAlike(plan, other)) return `the same as ${name}`;
  if (other === 0) return `more than ${name} (which earns nothing)`;
  const gain = plan.listRevenue / other - 1;
  return `${percent(Math.abs(gain))} ${gain > 0 ? 'more' : 'less'} than ${name}`;
}

function verdictOf(plan: Plan): string {
  const { listRevenue, flatRevenue, upperBound, given, prices } = plan;
  if (upperBound === 0) return 'No price list earns anything from these buyers.';
  const comparisons = [
    comparedWith(plan, flatRevenue, `the best single price${prices.margin ? ' (which has no margin)' : ''}`),
    ...(given ? [comparedWith(plan, given.revenue, 'your list')] : []),
  ];
  return `${nameOfList(plan)} earns ${withUnit(showPrice(listRevenue, plan), plan)} per buyer, ${listed(comparisons)}.`;
}

/** It claims no more than was proven. */
function nameOfList(plan: Plan): string {
  const { prices, proven, listProven, revenue } = plan;
  if (prices.kind !== 'frontier') return `The price list from the ${prices.kind} grid`;
  const isBest = (listProven ?? proven) && earnsAlike(plan, revenue);
  const opening = listProven === undefined ? 'The' : 'Within your limits, the';
  return `${opening} best ${isBest ? 'possible price list' : 'price list found'}`;
}

function revenuesOf(plan: Plan): PlanFigures['revenues'] {
  const { listRevenue, flatRevenue, lowRevenue, given, optimum, upperBound, proven, spreads } = plan;
  const other = (name: string, label: string, revenue: number | undefined, remark = '') =>
    revenue === undefined || earnsAlike(plan, revenue)
      ? []
      : [[name, label, showPrice(revenue, plan), remark] as const];
  const cure = spreads ? '' : '; raise --effort to narrow the gap';
  return [
    ...other('given', 'Revenue from your list', given?.revenue),
    ...other('flatRevenue', 'Revenue from the best single price', flatRevenue),
    ...other('lowRevenue', 'Revenue if the fitted values are low', lowRevenue),
    ...other(
      'optimum',
      `Revenue from the best ${proven ? 'of all curves' : 'curve found'}`,
      optimum > (1 + TIE) * flatRevenue ? optimum : undefined,
      `the planned list earns ${percent(1 - listRevenue / optimum)} less`,
    ),
    ...other(
      'upperBound',
      'Upper bound on revenue',
      proven ? undefined : upperBound,
      `no curve earns more${cure}`,
    ),
  ];
}

function listFigures(
  plan: Plan,
  priceList: readonly Step[],
  types: readonly { amount: number; chances?: readonly number[] }[],
  decimals: number,
): ListFigures {
  return {
    steps: priceList.map(({ upTo, price }) => [showAmount(upTo, plan), grouped(price, decimals)]),
    headings: plan.spreads ? chanceHeadings(priceList) : ['Buys', 'for'],
    purchases: types.map(({ amount, chances }) => {
      if (chances) return chanceCells(chances);
      return amount > 0
        ? [showAmount(amount, plan), grouped(priceOf(priceList, amount), decimals)]
        : ['nothing', ''];
    }),
  };
}

/** What the list keeps to, and how far it was searched. Undefined for a free one. */
export function describeTerms(plan: Plan): string | undefined {
  const { prices, roundPrices, roundAmounts, listProven } = plan;
  if (listProven === undefined) return undefined;
  const terms = [
    ...describeLimits(prices),
    roundPrices && `prices in multiples of ${grouped(roundPrices, decimalsOf(plan))}`,
    roundAmounts && `amounts in multiples of ${grouped(roundAmounts)}`,
  ];
  const search = listProven ? '' : ' The search is not exact, so a better such list may exist.';
  return `This is a list with ${listed(terms.flatMap((term) => term || []))}.${search}`;
}

/** The limits that a run's curves have too, each to follow "with". */
export function describeLimits({ margin, tiers }: Plan['prices']): string[] {
  return [
    ...(margin ? [`room for valuations that are ${percent(margin)} off`] : []),
    ...(tiers ? [`at most ${plural(tiers, 'step')}`] : []),
  ];
}

/** The worst case within the margin or, without one, within 1%. */
function warningOf(plan: Plan): string {
  const { guaranteedRevenue, revenueAtOnePercent, listRevenue, prices } = plan;
  const least = guaranteedRevenue ?? revenueAtOnePercent;
  const opening = `If the valuations are up to ${percent(prices.margin ?? ONE_PERCENT)} off, this list`;
  if (least >= (1 - TIE) * listRevenue) return `${opening} earns no less.`;
  const left = least > 0 ? `as little as ${withUnit(showPrice(least, plan), plan)} per buyer` : 'nothing';
  const grid = prices.kind === 'frontier' ? '' : ' --prices frontier';
  const cure = prices.margin ? '' : ` Plan for that with --margin ${ONE_PERCENT}${grid}.`;
  return `${opening} may earn ${left}.${cure}`;
}

function warningOfFit(plan: Plan): string | undefined {
  const { fittedFrom, lowRevenue = 0, listRevenue, spreads } = plan;
  if (fittedFrom === undefined) return undefined;
  const share = listRevenue > 0 ? lowRevenue / listRevenue : 1;
  const cure =
    !spreads && share < MUCH_LESS
      ? ' A --margin, or buyers whose budgets vary (--set behaviour=varied), give a safer list.'
      : '';
  return (
    `Values past ${grouped(fittedFrom)} points were fitted, not measured. If they are all at the low end of their ` +
    `90% band, this list earns ${percent(share)} of its revenue.${cure}`
  );
}
