import { dot, text, type Markish } from '@observablehq/plot';
import type { CurveData } from '../data.js';
import { marked } from './chart.js';
import type { Key } from './legend.js';
import { FEW_TYPES, type Theme } from './theme.js';

/** In pixels: a dot's radius, the most that one type, and all types together, add to it, and how far from it a count stands. */
const DOT = { radius: 4.5, ring: 2.5, rings: 10, count: 10 };

interface Purchase {
  readonly type: number;
  readonly x: number;
  readonly y: number;
  readonly r: number;
}

/** A few types that buy the same step share a point, so each gets a smaller disc on top of the last. */
export function purchasesOf({ amounts, payments }: CurveData, scale: number): Purchase[] {
  const types = [...amounts.keys()];
  return types
    .filter((type) => amounts[type] > 0)
    .map((type) => {
      const sharing = types.filter((other) => amounts[other] === amounts[type]);
      const ring = types.length > FEW_TYPES ? 0 : Math.min(DOT.ring, DOT.rings / sharing.length);
      const inside = sharing.filter((other) => other > type).length;
      return { type, x: amounts[type], y: scale * payments[type], r: DOT.radius + ring * inside };
    });
}

/** Where there are many types, a step has one dot, and the number of types that buy it. */
export function purchaseMarks(
  purchases: readonly Purchase[],
  typeKeys: readonly Key[],
  { ink, paper }: Theme,
): Markish[] {
  const disc = { x: 'x', y: 'y', r: 'r', stroke: paper, strokeWidth: 0.6 };
  if (typeKeys.length <= FEW_TYPES)
    return purchases.map((one) =>
      dot([one], { ...disc, fill: typeKeys[one.type].colour, ...marked(typeKeys[one.type]) }),
    );
  const steps = [...new Map(purchases.map((one) => [one.x, one])).values()];
  const countAt = (step: Purchase) => purchases.filter(({ x }) => x === step.x).length;
  return [
    dot(steps, { ...disc, fill: ink }),
    text(steps, {
      x: 'x',
      y: 'y',
      text: countAt,
      dx: -DOT.count,
      dy: -DOT.count,
      fill: ink,
      stroke: paper,
      fontWeight: 'bold',
    }),
  ];
}
