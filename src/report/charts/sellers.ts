import { areaY, line, ruleX, type PlotOptions } from '@observablehq/plot';
import { showPrice, showTotal, withCurrency } from '../../market/money.js';
import { sum } from '../../market/weights.js';
import { grouped } from '../../support/text.js';
import type { CurveData, Period, RivalryData, RunData } from '../data.js';
import { countAxis, LOG_TICK_WIDTH, logAxis, short } from './axes.js';
import { draw, marked, stroked, type Chart, type Row, type Tip } from './chart.js';
import type { Key } from './legend.js';
import { roundsRow, stackedShares } from './shares.js';
import { lookOf, type Theme } from './theme.js';

const MOST_COLUMNS = 50;
/** Our line is the wider, so that it shows beneath a rival's at the same price. */
const WEIGHT = { ours: 3.5, rival: 1.6 };
/** The sellers share this, so that lines still show where all their bands overlap. */
const OPACITY_OF_BANDS = 0.5;

type View = keyof RivalryData['periods'];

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
  const closer = rivalry.periods.even.length < totals.rounds ? (['growing', 'last'] as const) : [];
  return [
    pricesChart(run, rivalry, 'even'),
    sharesChart(run, rivalry),
    ...closer.map((view) => pricesChart(run, rivalry, view)),
  ];
}

function pricesChart(run: RunData, { sellers, periods: views }: RivalryData, view: View): Chart {
  const { parent, scale = 1 } = run;
  const periods = views[view];
  const first = periods[0]?.from ?? run.from;
  const last = periods.at(-1)?.to ?? first;
  // A log axis spreads out a stretch only if it counts from the stretch's start.
  const before = view === 'growing' ? first - 1 : 0;
  const x = ({ from, to }: Period) => (from + to) / 2 - before;
  const priceRows = ({ from, to, low, mean, high }: Period, seat: number): Row[] =>
    to > from
      ? [
          ['Highest', showPrice(high[seat], run)],
          ['Mean price', showPrice(mean[seat], run)],
          ['Lowest', showPrice(low[seat], run)],
        ]
      : [['Price', showPrice(mean[seat], run)]];
  const axis = (width: number): PlotOptions['x'] =>
    view === 'growing'
      ? logAxis(
          `Round${before > 0 ? ' of the stretch' : ''} (log scale)`,
          1,
          last - before,
          width / LOG_TICK_WIDTH,
        )
      : countAxis('Round', first, last, width);
  // All views have one scale, so that a price near 0 looks it in the last rounds too.
  const highest = Math.max(...views.even.flatMap(({ high }) => high));
  const isAveraged = periods.some(({ from, to }) => to > from);
  return {
    ...VIEWS[view],
    tracks: () =>
      sellers.map(({ name, size }, seat) =>
        periods.map((period) => ({
          x: x(period),
          y: scale * period.mean[seat],
          series: sellerSeries(run, seat),
          tip: (): Tip => [
            name,
            roundsRow(period),
            ['Data points', grouped(size)],
            ...priceRows(period, seat),
          ],
        })),
      ),
    draw(canvas) {
      const keys = sellerKeys(run, canvas.theme);
      const at = (figure: 'low' | 'mean' | 'high', seat: number) => (period: Period) =>
        scale * period[figure][seat];
      const branching = parent && parent.at >= first && parent.at <= last ? [parent.at - before] : [];
      return draw(canvas, keys, {
        x: axis(canvas.width),
        y: {
          label: `${withCurrency('Price of all her data', run)}${isAveraged ? ': mean and range' : ''}`,
          grid: true,
          domain: [0, scale * (highest || 1)],
          nice: true,
          ticks: 5,
          tickFormat: short,
        },
        marks: [
          ruleX(branching, { stroke: canvas.theme.grey, strokeDasharray: '2 3' }),
          keys.map((key, seat) =>
            areaY(periods, {
              x,
              y1: at('low', seat),
              y2: at('high', seat),
              curve: 'step',
              fill: key.colour,
              fillOpacity: OPACITY_OF_BANDS / sellers.length,
              ...marked(key),
            }),
          ),
          keys.map((key, seat) =>
            line(periods, {
              x,
              y: at('mean', seat),
              curve: isAveraged ? 'linear' : 'step',
              ...stroked(key, key.weight),
            }),
          ),
        ],
      });
    },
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

function sharesChart(run: RunData, { sellers, periods }: RivalryData): Chart {
  const columns = grouping(periods.even).map((group) => {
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
    ...stackedShares([...layers, { label: 'from nobody' }], columns, run.from),
  };
}
