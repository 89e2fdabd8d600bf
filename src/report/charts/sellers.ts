import { showTotal, withCurrency } from '../../market/money.js';
import { sum } from '../../market/weights.js';
import { grouped } from '../../support/text.js';
import type { CurveData, Period, PeriodViews, RivalryData, RunData } from '../data.js';
import { askingChart, type AskingLine } from './asking.js';
import { short } from './axes.js';
import type { Chart, Row } from './chart.js';
import type { Key } from './legend.js';
import { stackedShares } from './shares.js';
import { lookOf, type Theme } from './theme.js';

const MOST_COLUMNS = 50;
/** Our line is the wider, so that it shows beneath a rival's at the same price. */
const WEIGHT = { ours: 3.5, rival: 1.6 };

type View = keyof PeriodViews;

const VIEWS: Record<View, Pick<Chart, 'name' | 'title'>> = {
  even: { name: 'seller-prices', title: "Each seller's price for all her data" },
  growing: { name: 'seller-prices-early', title: 'The same prices, with the early rounds spread out' },
  last: { name: 'seller-prices-last', title: 'The same prices in the last rounds, one by one' },
};

/** Sellers follow the types, so that each has a colour of her own and is lifted alone. */
export function sellerSeries({ types }: RunData, seat: number): number {
  return types.length + seat;
}

export function sellerKeys(run: RunData, theme: Theme): Key[] {
  return (run.rivalry?.sellers ?? []).map(({ name, size }, seat) => ({
    ...lookOf(sellerSeries(run, seat), theme),
    label: size < run.size ? `${name} (has ${short(size)})` : name,
    ...(seat === 0 ? { weight: WEIGHT.ours, dash: undefined } : { weight: WEIGHT.rival }),
  }));
}

/** Whether the rule may have this type buy from this seller. A lone seller has every sale. */
export function isSoldBy(curve: CurveData | undefined, type: number, seat = 0): boolean {
  return curve?.seats?.[type].includes(seat) ?? true;
}

/** The sellers' prices and shares over time. If a period has several rounds, closer views of the prices follow. */
export function sellerCharts(run: RunData): Chart[] {
  const { rivalry, totals } = run;
  if (!rivalry) return [];
  const closer = run.periods.even.length < totals.rounds ? (['growing', 'last'] as const) : [];
  return [
    pricesChart(run, rivalry, 'even'),
    sharesChart(run, rivalry),
    ...closer.map((view) => pricesChart(run, rivalry, view)),
  ];
}

function pricesChart(run: RunData, { sellers }: RivalryData, view: View): Chart {
  const lines = sellers.map(({ name, size }, seat): AskingLine => ({
    name,
    series: sellerSeries(run, seat),
    periods: run.periods[view],
    seat,
    money: run,
    rows: [['Data points', grouped(size)]],
  }));
  return {
    ...VIEWS[view],
    ...askingChart(lines, {
      keys: (theme) => sellerKeys(run, theme),
      label: withCurrency('Price of all her data', run),
      isLog: view === 'growing',
      // All views have one scale, so that a price near 0 looks it in the last rounds too.
      highest: (run.scale ?? 1) * Math.max(...run.periods.even.flatMap(({ high }) => high)),
      branchedAt: run.parent?.at,
    }),
  };
}

/** Successive periods, in few enough groups for a column each. */
function grouping(periods: readonly Period[]): Period[][] {
  const each = Math.ceil(periods.length / MOST_COLUMNS) || 1;
  // A last column of only a few rounds would be mostly noise, so it joins the one before.
  const count = Math.floor(periods.length / each);
  return Array.from({ length: count }, (_, k) =>
    periods.slice(k * each, k + 1 < count ? (k + 1) * each : undefined),
  );
}

function sharesChart(run: RunData, { sellers }: RivalryData): Chart {
  const columns = grouping(run.periods.even).map((group) => {
    const totals = (figure: 'sales' | 'revenue') =>
      sellers.map((_, seat) => sum(group.map((period) => period[figure][seat])));
    return {
      from: group[0].from,
      to: group[group.length - 1].to,
      counts: totals('sales'),
      rows: totals('revenue').map((revenue): Row => ['Revenue', showTotal(revenue, run)]),
    };
  });
  const layers = sellers.map(({ name }, seat) => ({ label: name, series: sellerSeries(run, seat) }));
  return {
    name: 'seller-shares',
    title: 'From whom the buyers bought',
    ...stackedShares([...layers, { label: 'from nobody' }], columns),
  };
}
