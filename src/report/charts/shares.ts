import { barX, rect } from '@observablehq/plot';
import { grouped, percent } from '../../support/text.js';
import { countAxis, namedRows } from './axes.js';
import { draw, marked, type ChartBody, type Row, type Stop, type Tip } from './chart.js';
import { lookOf } from './theme.js';

/** In pixels. */
const KEY_WEIGHT = 10;
const ROW_HEIGHT = 16;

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

/** A layer without a series is pale. */
type Layers = readonly { readonly label: string; readonly series?: number }[];

type Block = ReturnType<typeof stacked>[number];

function blocksOf(layers: Layers, columns: readonly Column[]): Block[][] {
  const stacks = columns.map(stacked);
  return layers.map((_, k) => stacks.map((stack) => stack[k]).filter(({ count }) => count > 0));
}

const shareOf = ({ y, y2 }: Block) => y2 - y;

function stopsOf(layers: Layers, blocks: readonly Block[][]): Stop[][] {
  return layers.map(({ label, series }, k) =>
    blocks[k].map((block) => ({
      ...block,
      series,
      tip: (): Tip => [
        label,
        roundsRow(block.column),
        ['Buyers', grouped(block.count)],
        ['Share', percent(shareOf(block))],
        ...(block.column.rows?.slice(k, k + 1) ?? []),
      ],
    })),
  );
}

function roundsAxis(columns: readonly Column[], width: number) {
  return countAxis('Round', (columns[0]?.from ?? 1) - 1, columns.at(-1)?.to ?? 0, width);
}

/** Each layer's share of the buyers over time. */
export function stackedShares(layers: Layers, columns: readonly Column[]): ChartBody {
  const blocks = blocksOf(layers, columns);
  return {
    tracks: () => stopsOf(layers, blocks),
    draw(canvas) {
      const { theme } = canvas;
      const keys = layers.map(({ label, series }) => ({
        label,
        series,
        colour: series === undefined ? theme.pale : lookOf(series, theme).colour,
        weight: KEY_WEIGHT,
      }));
      return draw(canvas, keys, {
        x: roundsAxis(columns, canvas.width),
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

/** The same for more layers than colours can tell apart. Each has a row, which is shaded by its share. */
export function shadedShares(layers: Layers, columns: readonly Column[]): ChartBody {
  const blocks = blocksOf(layers, columns);
  const ofTypes = blocks.filter((_, k) => layers[k].series !== undefined);
  // An even mix is shaded halfway, and not in full.
  const fullShare = Math.max(2 / ofTypes.length, ...ofTypes.flat().map(shareOf));
  return {
    tracks: () =>
      stopsOf(layers, blocks).map((stops, row) => stops.map((stop) => ({ ...stop, y: row, y2: row }))),
    draw(canvas) {
      const { ink } = canvas.theme;
      const { marginLeft, y } = namedRows(
        layers.map(({ label }) => label),
        canvas.width,
      );
      const key = {
        label: `${percent(fullShare)} of buyers or more; fainter is fewer`,
        colour: ink,
        weight: KEY_WEIGHT,
      };
      return draw(canvas, [key], {
        marginTop: 6,
        marginLeft,
        height: 48 + ROW_HEIGHT * layers.length,
        x: roundsAxis(columns, canvas.width - marginLeft),
        y: { ...y, domain: [...layers.keys()] },
        marks: layers.map((layer, row) =>
          barX(blocks[row], {
            x1: 'x',
            x2: 'x2',
            y: () => row,
            fill: ink,
            fillOpacity: (block: Block) => Math.min(1, shareOf(block) / fullShare),
            ...marked(layer),
          }),
        ),
      });
    },
  };
}
