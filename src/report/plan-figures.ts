import { inMoney, priceDecimals, showPrice } from '../market/money.js';
import { priceOf } from '../market/price-list.js';
import { ONE_PERCENT, type Plan } from '../commands/plan.js';
import { grouped, percent, plural } from '../support/text.js';

/** A plan in words and figures, the same for the terminal and the page. */
export interface PlanFigures {
  /** A name, a label, a revenue per buyer and a remark. */
  readonly revenues: readonly (readonly [string, string, string, string])[];
  /** The amount and the price of each step. */
  readonly list: readonly string[][];
  /** For each type, her amount and her payment. */
  readonly purchases: readonly (readonly string[])[];
  /** What wrong valuations would do. */
  readonly warning: string;
}

const MOST_DECIMALS = 15;

export function planFigures(plan: Plan): PlanFigures {
  const { priceList, roundPrices, guaranteedRevenue, optimum, prices } = plan;
  const decimals = roundPrices === undefined ? priceDecimals(plan) : decimalsOf(roundPrices);
  const show = (revenue: number) => showPrice(revenue, plan);
  const proof = plan.proven ? 'proven optimal' : 'not proven; raise --effort to narrow the gap';
  const isFree = prices.kind === 'frontier' && plan.listProven === undefined;
  const figure = (name: string, label: string, revenue: number, remark = '') =>
    [name, label, show(revenue), remark] as const;
  const below = (revenue: number) =>
    `${percent(optimum > 0 ? Math.max(0, 1 - revenue / optimum) : 0)} below the best curve`;
  const listRemark = isFree
    ? 'from the list below'
    : prices.kind === 'frontier'
      ? below(plan.listRevenue)
      : `${show(optimum - plan.revenue)} lost to the grid`;
  return {
    revenues: [
      figure('revenue', 'Revenue per buyer', plan.listRevenue, listRemark),
      ...(guaranteedRevenue === undefined
        ? []
        : [figure('guaranteedRevenue', 'Guaranteed', guaranteedRevenue, below(guaranteedRevenue))]),
      figure('optimum', 'Best of all curves', optimum, proof),
      figure('upperBound', 'Upper bound', plan.upperBound),
      figure('flatRevenue', 'Best single price', plan.flatRevenue),
    ],
    list: priceList.map(({ upTo, price }) => [grouped(upTo), price.toFixed(decimals)]),
    purchases: plan.types.map(({ listAmount: amount }) =>
      amount > 0 ? [grouped(amount), priceOf(priceList, amount).toFixed(decimals)] : ['nothing', ''],
    ),
    warning: warningOf(plan),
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

function decimalsOf(unit: number): number {
  let decimals = 0;
  while (decimals < MOST_DECIMALS && Number(unit.toFixed(decimals)) !== inMoney(unit, {})) decimals++;
  return decimals;
}
