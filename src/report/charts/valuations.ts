import { areaY, line, type Markish } from '@observablehq/plot';
import { showPrice, type Money } from '../../market/money.js';
import type { TypeData } from '../data.js';
import { marked, stroked, type Row } from './chart.js';
import type { Key } from './legend.js';
import { FEW_TYPES, lookOf, type Theme } from './theme.js';

// The types' curves, drawn so that what was measured stands apart from what was fitted or taken as flat.

const WEIGHT = { few: 1.8, many: 0.8 };
const FITTED_DASH = '5 4';
const FLAT_DASH = '1.5 4';
const BAND_KEY_WEIGHT = 10;
/** Bands overlap, so each is fainter where there are many. */
const BAND_OPACITY = { most: 0.16, together: 0.8 };

const hasBand = ({ band }: TypeData) => band !== undefined;
const endsFlat = ({ measuredTo, band }: TypeData) => measuredTo !== undefined && !band;

/** Where dashes mean a fit, they cannot also tell types apart. Many types are all thin and grey, until one is lifted. */
export function keysOfTypes(types: readonly TypeData[], theme: Theme): Key[] {
  if (types.length > FEW_TYPES)
    return types.map(({ name }, series) => ({
      label: name,
      series,
      colour: theme.grey,
      weight: WEIGHT.many,
    }));
  const solid = types.some(hasBand) && { dash: undefined };
  return types.map(({ name }, type) => ({ label: name, ...lookOf(type, theme), ...solid }));
}

/** What the kinds of line mean, unless there is only one kind. */
export function basisKeys(types: readonly TypeData[], { grey, pale }: Theme): Key[] {
  const fitted = [
    { label: 'measured', colour: grey },
    { label: 'fitted', colour: grey, dash: FITTED_DASH },
    { label: '90% band of the fit', colour: pale, weight: BAND_KEY_WEIGHT },
  ];
  const flat = [{ label: 'not measured, taken as flat', colour: grey, dash: FLAT_DASH }];
  return [...(types.some(hasBand) ? fitted : []), ...(types.some(endsFlat) ? flat : [])];
}

/** From the amount `start` on, with all bands beneath all lines. */
export function valuationMarks(
  types: readonly TypeData[],
  keys: readonly Key[],
  start: number,
  scale: number,
): Markish[] {
  const fillOpacity = Math.min(BAND_OPACITY.most, BAND_OPACITY.together / types.length);
  const bands = types.map(({ band }, type) => {
    // A budget may lift the high end past the top of the chart.
    const rows = band?.map(([x, low, high]) => ({ x, y1: scale * low, y2: scale * Math.min(1, high) }));
    const look = keys[type];
    return (
      rows && areaY(rows, { x: 'x', y1: 'y1', y2: 'y2', fill: look.colour, fillOpacity, ...marked(look) })
    );
  });
  const lines = types.map(({ values, measuredTo, band }, type) => {
    const part = (from: number, to: number, dash: string | undefined) =>
      line(
        values.flatMap(([n, value]) => (n >= Math.max(start, from) && n <= to ? [[n, scale * value]] : [])),
        stroked({ ...keys[type], dash }, keys[type].weight ?? WEIGHT.few),
      );
    const measured = part(0, measuredTo ?? Infinity, keys[type].dash);
    return measuredTo === undefined
      ? measured
      : [measured, part(measuredTo, Infinity, band ? FITTED_DASH : FLAT_DASH)];
  });
  return [bands, lines];
}

/** What a tooltip says of where the value at this amount comes from. */
export function basisRows({ measuredTo, band }: TypeData, amount: number, money: Money): Row[] {
  if (measuredTo === undefined) return [];
  if (amount <= measuredTo) return [['Basis', 'measured']];
  const row = band?.find(([n]) => n === amount);
  if (!row) return [['Basis', 'not measured, taken as flat']];
  const [, low, high] = row;
  return [
    ['Basis', 'fitted'],
    ['90% band', `${showPrice(low, money)} to ${showPrice(high, money)}`],
  ];
}
