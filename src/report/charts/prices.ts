import { dot, line } from '@observablehq/plot';
import type { Step } from '../../market/steps.js';
import type { CurveData, MarketData } from '../data.js';
import {
  countAxis,
  draw,
  GREY,
  INK,
  LOG_TICK_WIDTH,
  logAxis,
  lookOf,
  valueAxis,
  type Chart,
} from './chart.js';

/** From this size on, the early steps would be too thin to see on a linear axis. */
const LOG_SIZE = 500;
const OPTIMAL = { label: 'optimal price', colour: '#c4c4c4', weight: 7 };
const POSTED = { label: 'posted price', colour: INK, weight: 2 };
/** In pixels: a dot's radius, and the most that one type, and all types together, add to it. */
const DOT = { radius: 4.5, ring: 2.5, rings: 10 };

/** Types that buy the same step share a point, so each gets a smaller disc on top of the last. */
function purchaseDots({ amounts, payments }: CurveData) {
  const types = [...amounts.keys()];
  return types
    .filter((type) => amounts[type] > 0)
    .map((type) => {
      const sharing = types.filter((other) => amounts[other] === amounts[type]);
      const ring = Math.min(DOT.ring, DOT.rings / sharing.length);
      const inside = sharing.filter((other) => other > type).length;
      return { type, x: amounts[type], y: payments[type], r: DOT.radius + ring * inside };
    });
}

/** The valuations, the optimal and the posted steps, and a dot where each type buys. `sale` is ringed. */
export function priceChart(
  market: MarketData,
  posted?: CurveData,
  sale?: { amount: number; payment: number },
): Chart {
  const { size, types, optimal } = market;
  const start = size >= LOG_SIZE ? 1 : 0;
  const stairs = (steps: readonly Step[]) =>
    steps.flatMap(({ upTo, price }, k) => [
      [steps[k - 1]?.upTo ?? start, price],
      [upTo, price],
    ]);
  const curve = posted ?? optimal;
  const purchases = purchaseDots(curve);
  // A buyer who departs from the rule may take a step that has no dot.
  const ringed = sale?.amount
    ? [purchases.find(({ x }) => x === sale.amount) ?? { x: sale.amount, y: sale.payment, r: 2 }]
    : [];
  const keys = [
    ...(posted ? [POSTED] : []),
    { ...OPTIMAL, ...(!posted && { colour: GREY, weight: 3 }) },
    ...types.map(({ name }, type) => ({ label: name, ...lookOf(type) })),
  ];
  return {
    name: 'prices',
    title: 'Valuations and prices; a dot marks what each type buys',
    draw: (canvas) =>
      draw(canvas, keys, {
        height: Math.min(420, 160 + canvas.width * 0.4),
        x: start
          ? logAxis('Data points (log scale)', 1, size, canvas.width / LOG_TICK_WIDTH)
          : countAxis('Data points', 0, size, canvas.width),
        y: { ...valueAxis('Value or price', market), domain: [0, market.scale ?? 1], grid: true, ticks: 5 },
        r: { type: 'identity' },
        color: { type: 'identity' },
        marks: [
          line(
            stairs(optimal.steps),
            posted ? { stroke: OPTIMAL.colour, strokeWidth: 7 } : { stroke: GREY, strokeWidth: 3 },
          ),
          types.map(({ values }, type) => {
            const { colour, dash } = lookOf(type);
            return line(
              values.filter(([n]) => n >= start),
              { stroke: colour, strokeDasharray: dash, strokeLinecap: 'butt', strokeWidth: 1.8 },
            );
          }),
          posted && line(stairs(posted.steps), { stroke: INK, strokeWidth: 2, className: 'posted' }),
          dot(purchases, {
            x: 'x',
            y: 'y',
            r: 'r',
            fill: ({ type }: { type: number }) => lookOf(type).colour,
            stroke: 'white',
            strokeWidth: 0.6,
          }),
          dot(ringed, { x: 'x', y: 'y', r: ({ r }: { r: number }) => r + 3.5, stroke: INK }),
        ],
      }),
  };
}
