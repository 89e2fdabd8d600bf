import { rect } from '@observablehq/plot';
import { grouped, percent } from '../../support/text.js';
import { countAxis } from './axes.js';
import { draw, marked, type Chart, type Row, type Tip } from './chart.js';
import { lookOf } from './theme.js';

interface Rounds {
  readonly from: number;
  readonly to: number;
}

/** The buyers of some rounds, by layer. A layer past the last count has the rest of them. */
interface Column extends Rounds {
  readonly counts: readonly number[];
  /** By layer: more for its tooltip. */
  readonly rows?: readonly Row[];
}

export function roundsRow({ from, to }: Rounds): Row {
  return to > from ? ['Rounds', `${grouped(from)} to ${grouped(to)}`] : ['Round', grouped(to)];
}

/** A block for each count, and one on top for the buyers not counted. */
function stacked(column: Column) {
  const { from, to, counts } = column;
  const buyers = to - from + 1;
  let below = 0;
  return [...counts, buyers - counts.reduce((a, b) => a + b)].map((count) => {
    below += count;
    return { x: from - 1, x2: to, y: (below - count) / buyers, y2: below / buyers, count, column };
  });
}

/** Each layer's share of the buyers over time, from round `from` on. A layer without a series is pale. */
export function stackedShares(
  layers: readonly { readonly label: string; readonly series?: number }[],
  columns: readonly Column[],
  from: number,
): Pick<Chart, 'draw' | 'tracks'> {
  const stacks = columns.map(stacked);
  const blocks = layers.map((_, k) => stacks.map((stack) => stack[k]).filter(({ count }) => count > 0));
  return {
    tracks: () =>
      layers.map(({ label, series }, k) =>
        blocks[k].map(({ count, column, ...box }) => ({
          ...box,
          series,
          tip: (): Tip => [
            label,
            roundsRow(column),
            ['Buyers', grouped(count)],
            ['Share', percent(box.y2 - box.y)],
            ...(column.rows?.slice(k, k + 1) ?? []),
          ],
        })),
      ),
    draw(canvas) {
      const { theme } = canvas;
      const keys = layers.map(({ label, series }) => ({
        label,
        series,
        colour: series === undefined ? theme.pale : lookOf(series, theme).colour,
        weight: 10,
      }));
      return draw(canvas, keys, {
        x: countAxis('Round', from - 1, columns.at(-1)?.to ?? from - 1, canvas.width),
        y: { label: 'Share of buyers', domain: [0, 1], tickFormat: '.0%', ticks: 5 },
        marks: keys.map((key, k) =>
          rect(blocks[k], {
            x1: 'x',
            x2: 'x2',
            y1: 'y',
            y2: 'y2',
            fill: key.colour,
            stroke: theme.paper,
            strokeWidth: 0.5,
            ...marked(key),
          }),
        ),
      });
    },
  };
}
