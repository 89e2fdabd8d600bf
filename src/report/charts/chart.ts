import { plot, type PlotOptions } from '@observablehq/plot';
import { withCurrency, type Money } from '../../market/money.js';

export interface Canvas {
  readonly document: Document;
  readonly width: number;
}

/** Drawn the same way in the page and, for SVG files, outside any browser. */
export interface Chart {
  readonly name: string;
  readonly title: string;
  draw(canvas: Canvas): SVGSVGElement;
}

export const INK = '#1a1a1a';
export const GREY = '#8a8a8a';

/** Okabe and Ito's colours, then some of Paul Tol's: both sets were chosen for colour-blind readers. */
const COLOURS = [
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#d55e00',
  '#332288',
  '#999933',
  '#882255',
  '#44aa99',
  '#ddcc77',
  '#117733',
];
const DASHES = [undefined, '7 2', '2 2', '7 2 2 2', '12 3'];

export interface Look {
  readonly colour: string;
  readonly dash?: string;
}

/** Past this many series colour alone is not enough, so lines differ in their dashes too. */
const SERIES_PER_DASH = 6;

export function lookOf(index: number): Look {
  return {
    colour: COLOURS[index % COLOURS.length],
    dash: DASHES[Math.floor(index / SERIES_PER_DASH) % DASHES.length],
  };
}

export interface Key extends Look {
  readonly label: string;
  /** How thick a stroke stands for it. */
  readonly weight?: number;
}

const FONT = 12;
/** A generous average, since text cannot be measured outside a browser. */
export const LETTER = 0.6 * FONT;

export function clipped(text: string, letters: number): string {
  const characters = [...text];
  return characters.length > letters ? `${characters.slice(0, letters - 1).join('')}…` : text;
}

/** Ticks such as 1.5M, 0.02 and 1e-6. */
export function short(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-3) return Number(value.toPrecision(2)).toExponential();
  return value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 });
}

/** The pixels that a label on a count axis needs. */
const TICK_WIDTH = 90;

/** An axis of whole numbers from `least`, with few enough ticks for the width. */
export function countAxis(label: string, least: number, most: number, width: number): PlotOptions['x'] {
  const end = Math.max(most, least + 1);
  return {
    label,
    domain: [least, end],
    ticks: Math.min(end - least, Math.floor(width / TICK_WIDTH)),
    tickFormat: short,
  };
}

/** The pixels that a label on a horizontal log axis needs. */
export const LOG_TICK_WIDTH = 70;

/** A log axis with `room` for so many ticks: at powers of ten and, if it spans few, at 2 and 5 times those. */
export function logAxis(label: string, least: number, most: number, room: number): PlotOptions['x'] {
  const low = Math.floor(Math.log10(least));
  const high = Math.ceil(Math.log10(most));
  const decades = Math.log10(most / least);
  const every = Math.ceil(decades / room) || 1;
  const multiples = decades <= Math.min(2, room / 3) ? [1, 2, 5] : [1];
  const powers = Array.from(
    { length: Math.floor((high - low) / every) + 1 },
    (_, k) => 10 ** (low + k * every),
  );
  const ticks = powers
    .flatMap((power) => multiples.map((m) => m * power))
    .filter((t) => t >= least && t <= most);
  return { type: 'log', label, domain: [least, most], ticks, tickFormat: short };
}

/** The legend's layout, in pixels. A key is a stroke, then its label, then a gap. */
const LEGEND = { left: 4, padding: 10, row: 18, stroke: 22, labelStart: 27, baseline: 4, gap: 12 };
/** What a key takes beside its label, the gap included. */
const KEY_WIDTH = 40;
const MOST_KEY_LETTERS = 44;

interface PlacedKey extends Key {
  readonly x: number;
  readonly y: number;
}

/** Lays the keys out from left to right, in as many rows as they need. */
function placeKeys(keys: readonly Key[], width: number): PlacedKey[] {
  const letters = Math.min(MOST_KEY_LETTERS, Math.floor((width - KEY_WIDTH) / LETTER));
  let x = LEGEND.left;
  let y = LEGEND.padding;
  return keys.map((key) => {
    const label = clipped(key.label, letters);
    const room = KEY_WIDTH + label.length * LETTER;
    if (x > LEGEND.left && x + room - LEGEND.gap > width) {
      x = LEGEND.left;
      y += LEGEND.row;
    }
    x += room;
    return { ...key, label, x: x - room, y };
  });
}

function append(
  svg: SVGSVGElement,
  tag: string,
  attributes: Record<string, string | number | undefined>,
): SVGElement {
  const element = svg.ownerDocument.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return svg.appendChild(element);
}

function drawKey(svg: SVGSVGElement, { x, y, label, colour, dash, weight = 2.5 }: PlacedKey): void {
  append(svg, 'line', {
    x1: x,
    x2: x + LEGEND.stroke,
    y1: y,
    y2: y,
    stroke: colour,
    'stroke-width': weight,
    'stroke-dasharray': dash,
  });
  const text = append(svg, 'text', {
    x: x + LEGEND.labelStart,
    y: y + LEGEND.baseline,
    'text-anchor': 'start',
  });
  text.textContent = label;
}

/** A plot with its legend inside the SVG, so that a saved chart is whole. */
export function draw({ document, width }: Canvas, keys: readonly Key[], options: PlotOptions): SVGSVGElement {
  const placed = placeKeys(keys, width);
  const lastKey = placed.at(-1);
  const legend = lastKey ? lastKey.y + LEGEND.padding : 0;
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
  }) as SVGSVGElement;

  svg.prepend(append(svg, 'rect', { width: '100%', height: '100%', fill: 'white' }));
  // Plot puts the label of the y axis at the very top, where the legend now is.
  const yLabel = svg.querySelector('[aria-label="y-axis label"]');
  yLabel?.setAttribute('transform', `translate(0,${legend + 4}) ${yLabel.getAttribute('transform') ?? ''}`);
  for (const key of placed) drawKey(svg, key);
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('font-size', String(FONT));
  svg.setAttribute('color', INK);
  return svg;
}

/** An axis of values that run from 0 to 1 in the data, and are shown as money if there is a currency. */
export function valueAxis(label: string, money: Money) {
  const { scale } = money;
  if (scale === undefined) return { label };
  return {
    label: withCurrency(label, money),
    transform: (value: number) => value * scale,
    tickFormat: short,
  };
}
