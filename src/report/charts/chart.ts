import { plot, type Plot, type PlotOptions } from '@observablehq/plot';
import { append, drawKey, FONT, placeKeys, type Key } from './legend.js';
import type { Look, Theme } from './theme.js';
import { inView, isHidden, SERIES_CLASS, type Span, type View } from './view.js';

export interface Canvas {
  readonly document: Document;
  readonly width: number;
  readonly theme: Theme;
  readonly view?: View;
}

export type Row = readonly [label: string, value: string];

/** A heading, and some labelled figures. */
export type Tip = readonly [heading: string, ...rows: Row[]];

/** A place in a chart that has a tooltip, in the units of the axes. With `x2` or `y2` it is a box. */
export interface Stop {
  readonly x: number;
  readonly y: number;
  readonly x2?: number;
  readonly y2?: number;
  /** From the bottom to the top of a band that is drawn around it. */
  readonly band?: Span;
  readonly series?: number;
  readonly tip: () => Tip;
}

/** Left and right keys move along a track, and up and down from one to the next. */
export type Tracks = readonly (readonly Stop[])[];

export type Drawing = SVGSVGElement & Plot;

/** Drawn the same way in the page and, for SVG files, outside any browser. */
export interface Chart {
  readonly name: string;
  readonly title: string;
  readonly draw: (canvas: Canvas) => Drawing;
  readonly tracks: () => Tracks;
  /** Whether it has lines over whole numbers, such as rounds. A reader can then zoom in, and ask for a log scale. */
  readonly zooms?: boolean;
}

/** A chart but for its name and title. */
export type ChartBody = Omit<Chart, 'name' | 'title'>;

/** The option that lets a mark be lifted and hidden with its type or learner. */
export function marked({ series }: Pick<Look, 'series'>) {
  return series === undefined ? {} : { className: `${SERIES_CLASS}${series}` };
}

export function stroked(look: Look, strokeWidth = 2) {
  return {
    stroke: look.colour,
    strokeDasharray: look.dash,
    strokeLinecap: 'butt',
    strokeWidth,
    ...marked(look),
  };
}

/** A plot with its legend inside the SVG, so that a saved chart is whole. */
export function draw(
  { document, width, theme, view = {} }: Canvas,
  keys: readonly Key[],
  whole: PlotOptions,
): Drawing {
  const options = inView(whole, view, width);
  const { placed, height: legend } = placeKeys(keys, width);
  const svg = plot({
    document,
    width,
    marginLeft: 48,
    marginRight: 24,
    marginBottom: 42,
    ...options,
    marginTop: legend + (options.marginTop ?? 30),
    height: legend + (options.height ?? Math.min(340, 120 + width * 0.4)),
    x: { labelAnchor: 'center', labelOffset: 36, labelArrow: 'none', ...options.x },
    y: { labelArrow: 'none', ...options.y },
  }) as Drawing;

  svg.prepend(append(svg, 'rect', { width: '100%', height: '100%', fill: theme.paper }));
  // Plot puts the label of the y axis at the very top, where the legend now is.
  const yLabel = svg.querySelector('[aria-label="y-axis label"]');
  yLabel?.setAttribute('transform', `translate(0,${legend + 4}) ${yLabel.getAttribute('transform') ?? ''}`);
  for (const mark of svg.querySelectorAll(`[class^="${SERIES_CLASS}"]`)) {
    mark.setAttribute('data-series', (mark.getAttribute('class') ?? '').slice(SERIES_CLASS.length));
  }
  for (const key of placed) drawKey(svg, key, isHidden(view, key.series));
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-size', String(FONT));
  svg.setAttribute('color', theme.ink);
  return svg;
}
