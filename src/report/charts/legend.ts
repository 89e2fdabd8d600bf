import type { Look } from './theme.js';

export const FONT = 12;
/** A generous average, since text cannot be measured outside a browser. */
export const LETTER = 0.6 * FONT;

/** The legend's layout, in pixels. A key is a stroke, then its label, then a gap. */
const LEGEND = { left: 4, padding: 10, row: 18, stroke: 22, labelStart: 27, baseline: 4, gap: 12 };
/** What a key takes beside its label, the gap included. */
const KEY_WIDTH = 40;
const MOST_KEY_LETTERS = 44;
const STRUCK_OUT = { 'text-decoration': 'line-through', 'fill-opacity': 0.5, 'stroke-opacity': 0.2 };

export interface Key extends Look {
  readonly label: string;
  /** How thick a stroke stands for it. */
  readonly weight?: number;
}

/** Makes a key's stroke look like a dot. */
export const DOT_KEY = { weight: 6, dash: '0 8 6 99' };

interface PlacedKey extends Key {
  readonly x: number;
  readonly y: number;
}

export function clipped(text: string, letters: number): string {
  const characters = [...text];
  return characters.length > letters ? `${characters.slice(0, letters - 1).join('')}…` : text;
}

/** Lays the keys out from left to right, in as many rows as they need. */
export function placeKeys(keys: readonly Key[], width: number): { placed: PlacedKey[]; height: number } {
  const letters = Math.min(MOST_KEY_LETTERS, Math.floor((width - KEY_WIDTH) / LETTER));
  let x = LEGEND.left;
  let y = LEGEND.padding;
  const placed = keys.map((key) => {
    const label = clipped(key.label, letters);
    const room = KEY_WIDTH + label.length * LETTER;
    if (x > LEGEND.left && x + room - LEGEND.gap > width) {
      x = LEGEND.left;
      y += LEGEND.row;
    }
    x += room;
    return { ...key, label, x: x - room, y };
  });
  return { placed, height: keys.length > 0 ? y + LEGEND.padding : 0 };
}

export function append(
  parent: SVGElement,
  tag: string,
  attributes: Record<string, string | number | undefined>,
): SVGElement {
  const element = parent.ownerDocument.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  return parent.appendChild(element);
}

export function drawKey(
  svg: SVGSVGElement,
  { x, y, label, colour, dash, series, weight = 2.5 }: PlacedKey,
  isHidden: boolean,
): void {
  const key = append(svg, 'g', { class: 'key', 'data-series': series, ...(isHidden && STRUCK_OUT) });
  // The whole key answers the pointer, not only its letters.
  const width = LEGEND.labelStart + label.length * LETTER;
  append(key, 'rect', {
    x,
    y: y - LEGEND.row / 2,
    width,
    height: LEGEND.row,
    fill: 'none',
    'pointer-events': 'all',
  });
  append(key, 'line', {
    x1: x,
    x2: x + LEGEND.stroke,
    y1: y,
    y2: y,
    stroke: colour,
    'stroke-width': weight,
    'stroke-dasharray': dash,
  });
  const text = append(key, 'text', {
    x: x + LEGEND.labelStart,
    y: y + LEGEND.baseline,
    'text-anchor': 'start',
  });
  text.textContent = label;
}
