import { ONE_PERCENT } from '../commands/plan/found.js';
import type { Plan } from '../commands/plan.js';
import { showAmount } from '../market/fitted.js';
import { priceDecimals, showPrice, unitDecimals } from '../market/money.js';
import { priceOf } from '../market/price-list.js';
import type { Step } from '../market/steps.js';
import { grouped, percent, plural } from '../support/text.js';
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
  /** A name, a label, a revenue per buyer and a remark. */
  readonly revenues: readonly (readonly [string, string, string, string])[];
  readonly list: ListFigures;
  /** The user's own list. */
  readonly given?: ListFigures;
  /** What wrong valuations would do. */
  readonly warnings: readonly string[];
}

/** A list that keeps less than this share of its revenue gets advice. */
const MUCH_LESS = 0.9;

export function planFigures(plan: Plan): PlanFigures {
  const { priceList, roundPrices, guaranteedRevenue, optimum, prices, spreads, given, lowRevenue } = plan;
  const show = (revenue: number) => showPrice(revenue, plan);
  const unproven = spreads ? 'the best found; not proven' : 'not proven; raise --effort to narrow the gap';
  const isFree = prices.kind === 'frontier' && plan.listProven === undefined;
  const figure = (
    name: string,
    label: string,
    revenue: number | undefined,
    remark?: (revenue: number) => string,
  ) => (revenue === undefined ? [] : [[name, label, show(revenue), remark?.(revenue) ?? ''] as const]);
  const below = (revenue: number) =>
    `${percent(optimum > 0 ? Math.max(0, 1 - revenue / optimum) : 0)} below the best curve`;
  function ofList(revenue: number): string {
    if (isFree) return 'from the list below';
    return prices.kind === 'frontier' ? below(revenue) : `${show(optimum - plan.revenue)} lost to the grid`;
  }
  const listed = plan.types.map(({ listAmount, chances }) => ({ amount: listAmount, chances }));
  return {
    revenues: [
      ...figure('revenue', 'Revenue per buyer', plan.listRevenue, ofList),
      ...figure('guaranteedRevenue', 'Guaranteed', guaranteedRevenue, below),
      ...figure('lowRevenue', "At the fit's low end", lowRevenue),
      ...figure('given', 'Your list', given?.revenue, below),
      ...figure('optimum', 'Best of all curves', optimum, () => (plan.proven ? 'proven optimal' : unproven)),
      ...figure('upperBound', 'Upper bound', plan.upperBound),
      ...figure('flatRevenue', 'Best single price', plan.flatRevenue),
    ],
    list: listFigures(plan, priceList, listed, roundPrices ? unitDecimals(roundPrices) : priceDecimals(plan)),
    given: given && listFigures(plan, given.priceList, given.types, priceDecimals(plan)),
    warnings: [spreads ? [] : warningOf(plan), warningOfFit(plan) ?? []].flat(),
  };
}

function listFigures(
  plan: Plan,
  priceList: readonly Step[],
  types: readonly { amount: number; chances?: readonly number[] }[],
  decimals: number,
): ListFigures {
  return {
    steps: priceList.map(({ upTo, price }) => [showAmount(upTo, plan), price.toFixed(decimals)]),
    headings: plan.spreads ? chanceHeadings(priceList) : ['Buys', 'for'],
    purchases: types.map(({ amount, chances }) => {
      if (chances) return chanceCells(chances);
      return amount > 0
        ? [showAmount(amount, plan), priceOf(priceList, amount).toFixed(decimals)]
        : ['nothing', ''];
    }),
  };
}

/** What the list keeps to, and how far it was searched. Undefined for a free one. */
export function describeTerms({
  prices: { margin, tiers },
  roundPrices,
  roundAmounts,
  listProven,
}: Plan): string | undefined {
  if (listProven === undefined) return undefined;
  const terms = [
    margin && `valuations may be off by ${percent(margin)}`,
    tiers && `at most ${plural(tiers, 'step')}`,
    roundPrices && `prices in multiples of ${roundPrices}`,
    roundAmounts && `amounts in multiples of ${grouped(roundAmounts)}`,
  ];
  const search = listProven
    ? 'No such list is better.'
    : 'This is the best such list found; the search is not exact.';
  return `Terms: ${terms.filter(Boolean).join('; ')}. ${search}`;
}

function warningOf(plan: Plan): string {
  const { revenueAtOnePercent: left, listRevenue, prices } = plan;
  const share = listRevenue > 0 ? left / listRevenue : 1;
  const grid = prices.kind === 'frontier' ? '' : ' --prices frontier';
  const cure =
    (prices.margin ?? 0) >= ONE_PERCENT || share === 1
      ? ''
      : ` Plan for that with --margin ${ONE_PERCENT}${grid}.`;
  return `If valuations are ${percent(ONE_PERCENT)} off, this list is sure of ${showPrice(left, plan)}: ${percent(share)} of its revenue.${cure}`;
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
