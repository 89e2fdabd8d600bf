import { areaY, line, ruleX } from '@observablehq/plot';
import { showPrice, withCurrency, type Money } from '../../market/money.js';
import { hasChangedLearner } from '../../simulation/verdict.js';
import type { Period, RunData } from '../data.js';
import { countAxis, LOG_TICK_WIDTH, logAxis, short } from './axes.js';
import { draw, marked, stroked, type Chart, type ChartBody, type Row, type Tip } from './chart.js';
import type { Key } from './legend.js';
import { roundsRow } from './shares.js';
import type { Theme } from './theme.js';

/** The lines share this, so that they still show where all their bands overlap. */
const OPACITY_OF_BANDS = 0.5;

/** One seller of one run. */
export interface AskingLine {
  readonly name: string;
  readonly series?: number;
  readonly periods: readonly Period[];
  readonly seat: number;
  readonly money: Money;
  /** More for its tooltip. */
  readonly rows?: readonly Row[];
}

interface AskingOptions {
  /** One for each line. */
  readonly keys: (theme: Theme) => readonly Key[];
  readonly label: string;
  /** Whether the axis of rounds is logarithmic, which suits growing periods. */
  readonly isLog?: boolean;
  /** Where the axis of prices ends, in money. Default: at the highest that is drawn. */
  readonly highest?: number;
  readonly branchedAt?: number;
}

type Figure = 'low' | 'mean' | 'high';

function priceOf(figure: Figure, { seat, money }: AskingLine): (period: Period) => number {
  return (period) => (money.scale ?? 1) * period[figure][seat];
}

function tipOf({ name, seat, money, rows = [] }: AskingLine, period: Period): Tip {
  const row = (label: string, figure: Figure): Row => [label, showPrice(period[figure][seat], money)];
  const prices =
    period.high[seat] > period.low[seat]
      ? [row('Highest', 'high'), row('Mean price', 'mean'), row('Lowest', 'low')]
      : [row('Price', 'mean')];
  return [name, roundsRow(period), ...rows, ...prices];
}

/** What sellers ask for all their data over time: each period's mean, in a band from its lowest to its highest. */
export function askingChart(
  lines: readonly AskingLine[],
  { keys: keysIn, label, isLog, highest, branchedAt }: AskingOptions,
): ChartBody {
  const first = lines[0].periods[0]?.from ?? 1;
  const last = Math.max(...lines.map(({ periods }) => periods.at(-1)?.to ?? first));
  // A log axis spreads out a stretch only if it counts from the stretch's start.
  const before = isLog ? first - 1 : 0;
  const x = ({ from, to }: Period) => (from + to) / 2 - before;
  const logLabel = `Round${before > 0 ? ' of the stretch' : ''} (log scale)`;
  const top = highest ?? Math.max(0, ...lines.flatMap((each) => each.periods.map(priceOf('high', each))));
  const isAveraged = lines.some(({ periods }) => periods.some(({ from, to }) => to > from));
  const isBranched = branchedAt !== undefined && branchedAt >= first && branchedAt <= last;
  return {
    zooms: true,
    tracks: () =>
      lines.map((each) =>
        each.periods.map((period) => ({
          x: x(period),
          y: priceOf('mean', each)(period),
          band: [priceOf('low', each)(period), priceOf('high', each)(period)] as const,
          series: each.series,
          tip: () => tipOf(each, period),
        })),
      ),
    draw(canvas) {
      const { theme, width } = canvas;
      const keys = keysIn(theme);
      return draw(canvas, keys, {
        x: isLog
          ? logAxis(logLabel, 1, last - before, width / LOG_TICK_WIDTH)
          : countAxis('Round', first, last, width),
        y: {
          label: `${label}${isAveraged ? ': mean and range' : ''}`,
          grid: true,
          domain: [0, top > 0 ? top : 1],
          nice: true,
          ticks: 5,
          tickFormat: short,
        },
        marks: [
          ruleX(isBranched ? [branchedAt - before] : [], { stroke: theme.grey, strokeDasharray: '2 3' }),
          lines.map((each, k) =>
            areaY(each.periods, {
              x,
              y1: priceOf('low', each),
              y2: priceOf('high', each),
              curve: 'step',
              fill: keys[k].colour,
              fillOpacity: OPACITY_OF_BANDS / Math.max(2, lines.length),
              ...marked(keys[k]),
            }),
          ),
          lines.map((each, k) =>
            line(each.periods, {
              x,
              y: priceOf('mean', each),
              curve: isAveraged ? 'linear' : 'step',
              ...stroked(keys[k], keys[k].weight),
            }),
          ),
        ],
      });
    },
  };
}

/** For a lone seller. With rivals, the sellers' charts have it. */
export function pricesOverTime(run: RunData): Chart {
  const name = hasChangedLearner(run) ? 'this branch' : run.learner;
  return {
    name: 'prices-over-time',
    title: 'The price of all the data, over time',
    ...askingChart([{ name, periods: run.periods.even, seat: 0, money: run }], {
      keys: ({ ink }) => [{ label: name, colour: ink }],
      label: withCurrency('Price', run),
      branchedAt: run.parent?.at,
    }),
  };
}
