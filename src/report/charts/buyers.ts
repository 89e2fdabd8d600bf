import { barX, text } from '@observablehq/plot';
import { showTotal, withCurrency } from '../../market/money.js';
import { grouped, percent } from '../../support/text.js';
import type { Frame, RunData } from '../data.js';
import { namedRows, short } from './axes.js';
import { draw, marked, type Chart, type Tip } from './chart.js';
import { LETTER } from './legend.js';
import { shadedShares, stackedShares } from './shares.js';
import { FEW_TYPES, lookOf } from './theme.js';

const WINDOWS = 40;
/** Up to this many rounds, each has a column of its own. */
const MOST_SINGLE_ROUNDS = 120;

/** The frames at which the windows end. */
function windowEnds(frames: readonly Frame[]): Frame[] {
  const every = frames.length <= MOST_SINGLE_ROUNDS ? 1 : Math.ceil(frames.length / WINDOWS);
  const last = frames.length - 1;
  // A last window of only a few rounds would be mostly noise, so it joins the one before.
  return frames.filter((_, k) => k === last || ((k + 1) % every === 0 && last - k >= every / 2));
}

/** Each type's share of the buyers in successive windows: of all who came, or of those the seller saw. */
export function mixChart({ frames, types, from, rivalry }: RunData, view: 'came' | 'saw'): Chart {
  const ends = windowEnds(frames);
  const counts = (frame?: Frame) =>
    (view === 'came' ? frame?.arrivals : (frame?.heard ?? frame?.sales)) ?? types.map(() => 0);
  const columns = ends.map((frame, k) => {
    const before = counts(ends[k - 1]);
    const within = counts(frame).map((count, type) => count - before[type]);
    return { from: (ends[k - 1]?.round ?? from - 1) + 1, to: frame.round, counts: within };
  });
  const layers = types.map(({ name }, series) => ({ label: name, series }));
  const isMany = types.length > FEW_TYPES;
  const unseen = { label: `${rivalry ? 'no sale of ours' : 'walked away'}${isMany ? '' : ', type unseen'}` };
  const shares = isMany ? shadedShares : stackedShares;
  return {
    name: view === 'came' ? 'buyers' : 'buyers-seen',
    title: view === 'came' ? 'Who really came' : `What ${rivalry ? 'our' : 'the'} seller saw`,
    ...shares(view === 'came' ? layers : [...layers, unseen], columns),
  };
}

/** Whether the seller has seen every buyer as what she is. The two charts of the mix are then the same. */
export function sawEveryone({ frames }: RunData): boolean {
  const last = frames[frames.length - 1];
  return !last.heard && last.sales.every((sales, type) => sales === last.arrivals[type]);
}

export function revenueChart(data: RunData): Chart {
  const { types, revenues, totals, rivalry, scale = 1 } = data;
  const last = data.frames.at(-1);
  const bars = revenues.map((revenue, type) => ({
    type,
    revenue: scale * revenue,
    label: showTotal(revenue, data),
  }));
  return {
    name: 'revenue',
    title: rivalry ? 'Our revenue by type' : 'Revenue by type',
    tracks: () =>
      bars.map(({ type, revenue }) => [
        {
          x: 0,
          x2: revenue,
          y: type,
          series: type,
          tip: (): Tip => [
            types[type].name,
            ['Came', grouped(last?.arrivals[type] ?? 0)],
            [rivalry ? 'Bought from us' : 'Bought', grouped(last?.sales[type] ?? 0)],
            [rivalry ? 'Paid us' : 'Paid', showTotal(revenues[type], data)],
            [rivalry ? 'Of our revenue' : 'Of all revenue', percent(revenues[type] / (totals.revenue || 1))],
          ],
        },
      ]),
    draw(canvas) {
      return draw(canvas, [], {
        marginTop: 6,
        ...namedRows(
          types.map(({ name }) => name),
          canvas.width,
        ),
        marginRight: 12 + LETTER * Math.max(...bars.map(({ label }) => label.length)),
        height: 50 + types.length * (types.length > 6 ? 26 : 40),
        x: {
          label: withCurrency('Revenue', data),
          domain: [0, Math.max(...bars.map(({ revenue }) => revenue)) || 1],
          grid: true,
          tickFormat: short,
          ticks: canvas.width / 160,
        },
        marks: bars.map((bar) => {
          const look = lookOf(bar.type, canvas.theme);
          return [
            barX([bar], { x: 'revenue', y: 'type', fill: look.colour, ...marked(look) }),
            text([bar], {
              x: 'revenue',
              y: 'type',
              text: 'label',
              textAnchor: 'start',
              dx: 5,
              ...marked(look),
            }),
          ];
        }),
      });
    },
  };
}
