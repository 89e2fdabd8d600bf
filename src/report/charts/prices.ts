import { dot, line } from '@observablehq/plot';
import { showPrice, withCurrency } from '../../market/money.js';
import { priceOf } from '../../market/price-list.js';
import type { Step } from '../../market/steps.js';
import { grouped, plural } from '../../support/text.js';
import type { CurveData, Frame, MarketData, RunData, TypeData } from '../data.js';
import { countAxis, LOG_TICK_WIDTH, logAxis, short } from './axes.js';
import { draw, marked, stroked, type Chart, type ChartBody, type Stop, type Tip } from './chart.js';
import { DOT_KEY, type Key } from './legend.js';
import { purchaseMarks, purchasesOf } from './purchases.js';
import { isSoldBy, sellerKeys, sellerSeries } from './sellers.js';
import { FEW_TYPES } from './theme.js';
import { basisKeys, basisRows, keysOfTypes, valuationMarks } from './valuations.js';

/** From this size on, the early steps would be too thin to see on a linear axis. */
const LOG_SIZE = 500;

interface Shown {
  readonly types: MarketData['types'];
  readonly optimal?: CurveData;
  readonly posted?: CurveData;
  /** With rivals: the run whose sellers posted. */
  readonly run?: RunData;
  /** It is ringed. */
  readonly sale?: Pick<Frame, 'amount' | 'payment' | 'seat'>;
}

/** The true valuations, the optimal and the posted steps, and a dot where each type buys. */
export function priceChart(market: MarketData | RunData, posted?: CurveData, sale?: Shown['sale']): Chart {
  const isBeside = 'believed' in market && market.believed !== undefined;
  const run = 'rivalry' in market && market.rivalry ? market : undefined;
  return {
    name: 'prices',
    title: `${isBeside ? 'True valuations' : 'Valuations'} and prices; a dot marks what each type buys`,
    ...valuations(market, { types: market.types, optimal: market.optimal, posted, run, sale }),
  };
}

/** The same market as the seller believes it to be. */
export function beliefsChart(run: RunData, types: Shown['types'], posted?: CurveData): Chart {
  return {
    name: 'beliefs',
    title: `Believed valuations; a dot marks what the seller expects each type to buy${run.rivalry ? ' without rivals' : ''}`,
    ...valuations(run, { types, posted: posted && { ...posted, ...posted.expected, rivals: undefined } }),
  };
}

function valuations(market: MarketData, shown: Shown): ChartBody {
  const { size, scale = 1 } = market;
  const { types, optimal, posted, run, sale } = shown;
  const start = size >= LOG_SIZE ? 1 : 0;
  const stairs = (steps: readonly Step[]) =>
    steps.flatMap(({ upTo, price }, k) => [
      [steps[k - 1]?.upTo ?? start, scale * price],
      [upTo, scale * price],
    ]);
  const curve = posted ?? optimal;
  const purchases = curve ? purchasesOf(curve, scale) : [];
  // A buyer who departs from the rule may take a step that has no dot.
  const ringed = sale?.amount
    ? [
        purchases.find(({ x, type }) => x === sale.amount && isSoldBy(posted, type, sale.seat)) ?? {
          x: sale.amount,
          y: scale * sale.payment,
          r: 2,
        },
      ]
    : [];
  return {
    zooms: true,
    tracks: () => tracksOf(market, shown, start),
    draw(canvas) {
      const { theme, width } = canvas;
      // The curve that types buy from lies on top. Beside a posted one, the optimal one lies beneath all else.
      const beneath = posted && optimal;
      const loneKey = { label: posted ? 'posted curve' : 'best curve', colour: theme.ink, weight: 2 };
      const [curveKey, ...rivalKeys]: Key[] = run ? sellerKeys(run, theme) : [loneKey];
      const beneathKey = {
        label: run ? 'our best fixed reply' : 'best fixed curve',
        colour: theme.pale,
        weight: 7,
      };
      const typeKeys = keysOfTypes(types, theme);
      const manyKeys = [
        { label: `the valuations of ${types.length} types`, colour: theme.grey, weight: typeKeys[0].weight },
        { label: 'how many types buy that step', colour: theme.ink, ...DOT_KEY },
      ];
      return draw(
        canvas,
        [
          ...(curve ? [curveKey] : []),
          ...rivalKeys,
          ...(beneath ? [beneathKey] : []),
          ...(types.length > FEW_TYPES ? manyKeys : typeKeys),
          ...basisKeys(types, theme),
        ],
        {
          height: Math.min(420, 160 + width * 0.4),
          x: start
            ? logAxis('Data points (log scale)', 1, size, width / LOG_TICK_WIDTH)
            : countAxis('Data points', 0, size, width),
          y: {
            label: withCurrency('Value or price', market),
            domain: [0, scale],
            grid: true,
            ticks: 5,
            tickFormat: short,
          },
          r: { type: 'identity' },
          marks: [
            beneath &&
              line(stairs(beneath.steps), { stroke: beneathKey.colour, strokeWidth: beneathKey.weight }),
            valuationMarks(types, typeKeys, start, scale),
            curve &&
              line(stairs(curve.steps), {
                stroke: curveKey.colour,
                strokeWidth: curveKey.weight,
                className: 'posted',
                ...marked(curveKey),
              }),
            posted?.rivals?.map((steps, k) =>
              line(stairs(steps), stroked(rivalKeys[k], rivalKeys[k].weight)),
            ),
            purchaseMarks(purchases, typeKeys, theme),
            dot(ringed, { x: 'x', y: 'y', r: ({ r }: { r: number }) => r + 3.5, stroke: theme.ink }),
          ],
        },
      );
    },
  };
}

/** Each curve's steps, and then each type's valuation. */
function tracksOf(market: MarketData, { types, optimal, posted, run }: Shown, start: number): Stop[][] {
  const { scale = 1 } = market;
  const stepsOf = (
    label: string,
    steps: readonly Step[] = [],
    amounts?: readonly number[],
    series?: number,
  ) =>
    steps.map(({ upTo, price }, k): Stop => {
      const buyers = types.filter((_, type) => amounts?.[type] === upTo).map(({ name }) => name);
      const who = buyers.length > 3 ? plural(buyers.length, 'type') : buyers.join(', ') || 'nobody';
      const tip = (): Tip => [
        label,
        ['Up to', grouped(upTo)],
        ['Price', showPrice(price, market)],
        ...(amounts ? [['Bought by', who] as const] : []),
      ];
      return { x: steps[k - 1]?.upTo ?? start, x2: upTo, y: scale * price, series, tip };
    });
  const sellersSteps = [posted?.steps, ...(posted?.rivals ?? [])];
  const boughtFrom = (seat: number) =>
    posted?.amounts.map((amount, type) => (isSoldBy(posted, type, seat) ? amount : 0));
  // Who buys the best reply depends on the round, so its steps name no buyers.
  const curves = run?.rivalry
    ? [
        ...run.rivalry.sellers.map(({ name }, seat) =>
          stepsOf(name, sellersSteps[seat], boughtFrom(seat), sellerSeries(run, seat)),
        ),
        stepsOf('Our best fixed reply', optimal?.steps),
      ]
    : [
        stepsOf('Posted curve', posted?.steps, posted?.amounts),
        stepsOf('Best curve', optimal?.steps, optimal?.amounts),
      ];
  const steps = (posted ?? optimal)?.steps ?? [];
  const valuesOf = (type: TypeData, series: number) =>
    type.values
      .filter(([n]) => n >= 1)
      .map(([n, value]): Stop => ({
        x: n,
        y: scale * value,
        series,
        tip: () => [
          type.name,
          ['Data points', grouped(n)],
          ['Value', showPrice(value, market)],
          ...basisRows(type, n, market),
          [run ? 'Our price' : 'Price', showPrice(priceOf(steps, n), market)],
        ],
      }));
  return [...curves, ...types.map(valuesOf)];
}
