import { areaY, dot, line, ruleX, ruleY } from '@observablehq/plot';
import type { Range } from '../../inference/range.js';
import { withCurrency } from '../../market/money.js';
import { grouped, wholePercent } from '../../support/text.js';
import type { AdviceData } from '../data.js';
import { LOG_TICK_WIDTH, logAxis, short } from './axes.js';
import { draw, stroked, type Chart, type Row, type Tip } from './chart.js';
import { clipped, DOT_KEY, LETTER } from './legend.js';

const ROW_HEIGHT = 26;
/** Of the width, at most this share goes to the rows' labels. */
const LABEL_SHARE = 0.4;
/** A normal draw stays within this many deviations nine times in ten. */
const NINETY_PERCENT = 1.645;
/** In pixels. The dashes make a legend's stroke look like an upright mark. */
const BAR = 9;
const MARK = 16;
const TICK = '0 10 3 99';

interface Ranges {
  readonly name: string;
  readonly title: string;
  readonly axis: string;
  readonly isLog?: boolean;
  /** What a row's `mark` is. */
  readonly marked?: string;
  readonly show: (value: number) => string;
  readonly rows: readonly (Range & { readonly label: string; readonly mark?: number })[];
}

function moneyIn({ figures }: AdviceData): Ranges['show'] {
  return (amount) => grouped(amount, figures.decimals);
}

export function revenueRanges(data: AdviceData): Chart {
  return rangeChart({
    name: 'revenue',
    title: 'What each list should earn',
    axis: withCurrency('Revenue per quote', data),
    show: moneyIn(data),
    rows: data.revenues.map((range, k) => ({ ...range, label: data.figures.revenues.rows[k][0] })),
  });
}

export function budgetRanges(data: AdviceData): Chart {
  return rangeChart({
    name: 'budgets',
    title: "Each type's budget",
    axis: withCurrency('Budget', data),
    isLog: data.budgets.every(({ low }) => low > 0),
    marked: 'first guess',
    show: moneyIn(data),
    rows: data.budgets.map(({ guess, ...range }, k) => ({
      ...range,
      mark: guess,
      label: data.figures.types.rows[k][0],
    })),
  });
}

/** The range is that of luck alone, over so many quotes. */
export function fitRanges({ figures }: AdviceData): Chart {
  return rangeChart({
    name: 'fit',
    title: 'The model beside your history',
    axis: 'Share of quotes that sold',
    marked: 'what happened',
    show: wholePercent,
    rows: figures.groups.map(({ label, quotes, sales, expectedSales }) => {
      const mean = expectedSales / quotes;
      const luck = NINETY_PERCENT * Math.sqrt((mean * (1 - mean)) / quotes);
      return {
        label,
        mean,
        low: Math.max(0, mean - luck),
        high: Math.min(1, mean + luck),
        mark: sales / quotes,
      };
    }),
  });
}

function rangeRows({ mean, low, high }: Range, show: Ranges['show']): Row[] {
  return [
    ['expected', show(mean)],
    ['90% range', `${show(low)} to ${show(high)}`],
  ];
}

function rangeChart({ name, title, axis, isLog, marked, show, rows }: Ranges): Chart {
  const placed = rows.map((row, y) => ({ ...row, y }));
  const ends = rows.flatMap(({ low, high, mark = low }) => [low, high, mark]);
  return {
    name,
    title,
    tracks: () => [
      placed.map((row) => ({
        x: row.mean,
        y: row.y,
        tip: (): Tip => [
          row.label,
          ...rangeRows(row, show),
          ...(marked ? [[marked, show(row.mark ?? 0)] as const] : []),
        ],
      })),
    ],
    draw(canvas) {
      const { ink, pale, colours } = canvas.theme;
      const letters = Math.min(
        Math.max(...rows.map(({ label }) => label.length)),
        Math.floor((LABEL_SHARE * canvas.width) / LETTER),
      );
      const marginLeft = letters * LETTER + 12;
      const room = canvas.width - marginLeft;
      const keys = [
        { label: 'expected', colour: ink, ...DOT_KEY },
        { label: '90% range', colour: pale, weight: BAR },
        ...(marked ? [{ label: marked, colour: colours[5], weight: MARK, dash: TICK }] : []),
      ];
      return draw(canvas, keys, {
        height: 60 + ROW_HEIGHT * rows.length,
        marginLeft,
        marginTop: 12,
        x: isLog
          ? {
              ...logAxis(axis, Math.min(...ends), Math.max(...ends), room / LOG_TICK_WIDTH),
              inset: BAR,
              grid: true,
            }
          : {
              label: axis,
              zero: true,
              nice: true,
              grid: true,
              ticks: room / 80,
              tickFormat: show === wholePercent ? show : short,
            },
        y: {
          label: null,
          domain: [rows.length - 1 / 2, -1 / 2],
          ticks: [...rows.keys()],
          tickSize: 0,
          tickFormat: (y: number) => clipped(rows[y].label, letters),
        },
        marks: [
          ruleY(placed, { y: 'y', x1: 'low', x2: 'high', stroke: pale, strokeWidth: BAR }),
          dot(placed, { x: 'mean', y: 'y', fill: ink, r: 4 }),
          marked
            ? ruleX(placed, {
                x: 'mark',
                y1: ({ y }: { y: number }) => y - MARK / ROW_HEIGHT / 2,
                y2: ({ y }: { y: number }) => y + MARK / ROW_HEIGHT / 2,
                stroke: colours[5],
                strokeWidth: 3,
              })
            : null,
        ],
      });
    },
  };
}

export function otherPricesChart(data: AdviceData): Chart {
  const { otherPrices } = data;
  return {
    name: 'other-prices',
    title: 'What lower or higher prices would earn',
    tracks: () => [
      otherPrices.map((row) => ({
        x: row.factor,
        y: row.mean,
        tip: (): Tip => [
          `${wholePercent(row.factor)} of the advised prices`,
          ...rangeRows(row, moneyIn(data)),
        ],
      })),
    ],
    draw(canvas) {
      const { ink, pale, grey } = canvas.theme;
      const keys = [
        { label: 'expected', colour: ink },
        { label: '90% range', colour: pale, weight: BAR },
        { label: 'advised', colour: grey, dash: '5 3' },
      ];
      return draw(canvas, keys, {
        x: {
          label: 'Every price, as a share of the advised one',
          tickFormat: wholePercent,
          ticks: canvas.width / 90,
        },
        y: {
          label: withCurrency('Revenue per quote', data),
          zero: true,
          grid: true,
          nice: true,
          ticks: 5,
          tickFormat: short,
        },
        marks: [
          areaY(otherPrices, { x: 'factor', y1: 'low', y2: 'high', fill: pale }),
          ruleX([1], stroked(keys[2], 1.5)),
          line(otherPrices, { x: 'factor', y: 'mean', ...stroked(keys[0]) }),
        ],
      });
    },
  };
}
