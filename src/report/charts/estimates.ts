import { dot, line, ruleX, ruleY } from '@observablehq/plot';
import type { Estimate } from '../../support/statistics.js';
import { countAxis, LOG_TICK_WIDTH, logAxis, signedLogAxis } from './axes.js';
import { draw, marked, stroked, type Canvas, type Drawing } from './chart.js';
import type { Key } from './legend.js';
import type { Look } from './theme.js';
import { isHidden } from './view.js';

export interface Series extends Key {
  readonly points: readonly (Estimate & { readonly x: number })[];
}

/** A log axis runs on by this factor past the data, so that no mark sits on its edge. */
export const PADDING = 1.5;
const Y_TICKS = 8;

/** Means with their intervals, on a log y axis. If a mean is 0 or less, the axis goes on through 0. */
export function logEstimates(
  canvas: Canvas,
  series: readonly Series[],
  axes: { readonly x: string; readonly y: string; readonly linearX?: boolean },
): Drawing {
  const shown = series.filter((one) => !isHidden(canvas.view ?? {}, one.series));
  const all = (shown.length > 0 ? shown : series).flatMap(({ points }) => points);
  const lowest = Math.min(...all.map(({ mean }) => mean));
  const highest = Math.max(...all.map(({ mean, ci95 }) => ci95?.[1] ?? mean));
  const isSigned = lowest <= 0;
  const least = isSigned ? 2 * lowest : lowest / 2;
  const most = PADDING * Math.max(highest, isSigned ? 1 : 0);
  const first = Math.min(...all.map(({ x }) => x));
  const last = Math.max(...all.map(({ x }) => x));
  const y = isSigned
    ? signedLogAxis(`${axes.y} (log scale on both sides of 0)`, least, most, Y_TICKS)
    : logAxis(`${axes.y} (log scale)`, least, most, Y_TICKS);
  return draw(canvas, series, {
    x: axes.linearX
      ? { ...countAxis(axes.x, first, last, canvas.width), inset: 16 }
      : logAxis(`${axes.x} (log scale)`, first / PADDING, last * PADDING, canvas.width / LOG_TICK_WIDTH),
    y: { ...y, grid: true },
    marks: [
      ruleY(isSigned ? [0] : [], { stroke: canvas.theme.grey }),
      series.map((one) => [
        line(one.points, { x: 'x', y: 'mean', ...stroked(one) }),
        withIntervals(one.points, one, least),
      ]),
    ],
  });
}

/** A dot for each mean. An interval that reaches below the axis is cut off at `least`. */
export function withIntervals(points: Series['points'], look: Look, least = -Infinity) {
  const intervals = points.flatMap(({ x, ci95 }) =>
    ci95 ? [{ x, y1: Math.max(least, ci95[0]), y2: ci95[1] }] : [],
  );
  return [
    ruleX(intervals, { x: 'x', y1: 'y1', y2: 'y2', stroke: look.colour, strokeWidth: 1.5, ...marked(look) }),
    dot(points, { x: 'x', y: 'mean', fill: look.colour, r: 3.5, ...marked(look) }),
  ];
}
