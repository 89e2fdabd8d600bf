import type { Markish, PlotOptions } from '@observablehq/plot';
import { countAxis, LOG_TICK_WIDTH, logAxis, signedLogAxis } from './axes.js';

export type Span = readonly [least: number, most: number];

/** How a reader has changed a chart. */
export interface View {
  /** The types, sellers or learners that are left out. */
  readonly hidden?: ReadonlySet<number>;
  /** The part of the horizontal axis that is shown. */
  readonly zoom?: Span;
  /** The heights of all that is still shown. The vertical axis is fitted to them. */
  readonly heights?: readonly number[];
  readonly isLog?: boolean;
}

export const SERIES_CLASS = 'series-';

/** In pixels. A zoomed chart is cut off at its frame, so this keeps a dot or a label at its end whole. */
const ZOOM_INSET = 12;
const LOG_TICKS = 6;
/** A log axis reaches down to this share of its largest value, so that one price near 0 does not take all the room. */
const LEAST_LOG_SHARE = 1e-5;
/** With values on both sides of 0, the axis is straight up to about this share of the largest. */
const STRAIGHT_SHARE = 1e-3;
/** A log axis runs on by this factor, so that no line lies on its edge. */
const LOG_PADDING = 1.2;

export function isHidden({ hidden }: View, series: number | undefined): boolean {
  return series !== undefined && hidden?.has(series) === true;
}

/** A plot's options as the reader wants to see it. */
export function inView(options: PlotOptions, view: View, width: number): PlotOptions {
  const { zoom, heights = [], isLog } = view;
  return {
    ...options,
    marks: withoutHidden(options.marks ?? [], view),
    ...(zoom && { x: { ...zoomedAxis(options.x, zoom, width), insetRight: ZOOM_INSET }, clip: true }),
    ...(heights.length > 0 && { y: fittedAxis(options.y, heights, isLog) }),
  };
}

function withoutHidden(marks: readonly Markish[], view: View): Markish[] {
  return marks.map((mark) => {
    if (Array.isArray(mark)) return withoutHidden(mark, view);
    const className = mark && 'className' in mark ? String(mark.className) : '';
    const series = className.startsWith(SERIES_CLASS) ? className.slice(SERIES_CLASS.length) : undefined;
    return isHidden(view, Number(series)) ? null : mark;
  });
}

function zoomedAxis(axis: PlotOptions['x'], [least, most]: Span, width: number): PlotOptions['x'] {
  const label = axis?.label ?? '';
  return axis?.type === 'log'
    ? logAxis(label, least, most, width / LOG_TICK_WIDTH)
    : countAxis(label, least, most, width);
}

function fittedAxis(axis: PlotOptions['y'], heights: readonly number[], isLog = false): PlotOptions['y'] {
  const least = heights.reduce((a, b) => Math.min(a, b));
  const most = heights.reduce((a, b) => Math.max(a, b));
  const largest = Math.max(most, -least);
  if (largest === 0) return axis;
  if (!isLog) {
    const domain = least < most ? [least, most] : [Math.min(0, least), Math.max(0, most)];
    return { ...axis, domain, nice: true };
  }
  if (least < 0) {
    const straightTo = 10 ** Math.floor(Math.log10(STRAIGHT_SHARE * largest));
    const label = `${axis?.label} (log scale on both sides of 0)`;
    return { ...signedLogAxis(label, least, Math.max(0, most), LOG_TICKS, straightTo), grid: true };
  }
  const smallest = heights.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), most);
  const bottom = Math.max(smallest, LEAST_LOG_SHARE * most) / LOG_PADDING;
  // A 0 has no logarithm, so it is drawn at the bottom.
  return {
    ...logAxis(`${axis?.label} (log scale)`, bottom, most * LOG_PADDING, LOG_TICKS),
    grid: true,
    clamp: true,
  };
}
