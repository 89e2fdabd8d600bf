import type { PlotOptions } from '@observablehq/plot';
import { clipped, LETTER } from './legend.js';

/** The pixels that a label needs on a count axis, and on a horizontal log axis. */
const TICK_WIDTH = 90;
export const LOG_TICK_WIDTH = 70;
/** On an axis shorter than this share of its end, labels such as "1.2M" would repeat. */
const SHORT_STRETCH = 0.1;
/** The names of rows take at most this share of the width. */
const NAMES_SHARE = 0.4;

/** Ticks such as 1.5M, 0.02 and 1e-6. */
export function short(value: number): string {
  if (value !== 0 && Math.abs(value) < 1e-3) return Number(value.toPrecision(2)).toExponential();
  return value.toLocaleString('en-US', {
    notation: 'compact',
    maximumSignificantDigits: 3,
    signDisplay: 'negative',
  });
}

/** An axis of whole numbers from `least`, with few enough ticks for the width. */
export function countAxis(label: string, least: number, most: number, width: number): PlotOptions['x'] {
  const end = Math.max(most, least + 1);
  const isStretch = end - least < SHORT_STRETCH * end;
  return {
    label,
    domain: [least, end],
    ticks: Math.min(end - least, Math.floor(width / (isStretch ? 1.5 * TICK_WIDTH : TICK_WIDTH))),
    tickFormat: isStretch ? (value: number) => value.toLocaleString('en-US') : short,
  };
}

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
  return {
    type: 'log',
    label,
    domain: [least, most],
    ticks: ticks.length > 1 ? ticks : room,
    tickFormat: short,
  };
}

/** Like a log axis on both sides of 0, and straight within `straightTo` of it. `least` is at most 0. */
export function signedLogAxis(
  label: string,
  least: number,
  most: number,
  room: number,
  straightTo = 1,
): PlotOptions['y'] {
  const decadesTo = (end: number) => Math.max(0, Math.floor(Math.log10(Math.abs(end) / straightTo)));
  const every = Math.ceil((decadesTo(least) + decadesTo(most) + 1) / room);
  const powersTo = (end: number) =>
    Array.from(
      { length: Math.floor(decadesTo(end) / every) },
      (_, k) => Math.sign(end) * straightTo * 10 ** ((k + 1) * every),
    );
  const ticks = [...powersTo(least).reverse(), 0, ...powersTo(most)];
  return {
    type: 'symlog',
    constant: straightTo,
    label,
    domain: [least, most],
    ticks: ticks.length > 1 ? ticks : room,
    tickFormat: short,
  };
}

/** A vertical axis that names each row by its position, and the margin that the names need. */
export function namedRows(
  names: readonly string[],
  width: number,
): { marginLeft: number; y: PlotOptions['y'] } {
  const shown = names.map((name) => clipped(name, Math.floor((NAMES_SHARE * width) / LETTER)));
  return {
    marginLeft: 16 + LETTER * Math.max(...shown.map((name) => name.length)),
    y: { type: 'band', label: null, tickFormat: (row: number) => shown[row], tickSize: 0 },
  };
}
