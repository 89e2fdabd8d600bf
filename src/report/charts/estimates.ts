import { dot, line, ruleX } from '@observablehq/plot';
import type { Estimate } from '../../support/statistics.js';
import { countAxis, draw, LOG_TICK_WIDTH, logAxis, type Canvas, type Key } from './chart.js';

export interface Series extends Key {
  readonly points: readonly (Estimate & { readonly x: number })[];
}

/** A log axis runs on by this factor past the data, so that no mark sits on its edge. */
const PADDING = 1.5;
const Y_TICKS = 8;

/** Means with their intervals, on a log y axis. Means of 0 or less cannot be shown and are left out. */
export function logEstimates(
  canvas: Canvas,
  series: readonly Series[],
  axes: { readonly x: string; readonly y: string; readonly linearX?: boolean },
): SVGSVGElement {
  const shown = series.map((one) => ({ ...one, points: one.points.filter(({ mean }) => mean > 0) }));
  const all = shown.flatMap(({ points }) => points);
  const xs = series.flatMap(({ points }) => points.map(({ x }) => x));
  const least = Math.min(...all.map(({ mean }) => mean), all.length > 0 ? Infinity : 1) / 2;
  const most = Math.max(...all.map(({ mean, ci95 }) => ci95?.[1] ?? mean), 2 * least) * PADDING;
  const first = Math.min(...xs);
  const last = Math.max(...xs);
  return draw(
    canvas,
    shown.filter(({ points }) => points.length > 0),
    {
      x: axes.linearX
        ? { ...countAxis(axes.x, first, last, canvas.width), inset: 16 }
        : logAxis(axes.x, first / PADDING, last * PADDING, canvas.width / LOG_TICK_WIDTH),
      y: { ...logAxis(axes.y, least, most, Y_TICKS), grid: true },
      marks: shown.map((one) => marksOf(one, least)),
    },
  );
}

/** An interval that reaches below the axis is cut off at `least`. */
function marksOf({ points, colour, dash }: Series, least: number) {
  const intervals = points.flatMap(({ x, ci95 }) =>
    ci95 ? [{ x, y1: Math.max(least, ci95[0]), y2: ci95[1] }] : [],
  );
  return [
    line(points, {
      x: 'x',
      y: 'mean',
      stroke: colour,
      strokeDasharray: dash,
      strokeLinecap: 'butt',
      strokeWidth: 2,
    }),
    ruleX(intervals, { x: 'x', y1: 'y1', y2: 'y2', stroke: colour, strokeWidth: 1.5 }),
    dot(points, { x: 'x', y: 'mean', fill: colour, r: 3 }),
  ];
}
