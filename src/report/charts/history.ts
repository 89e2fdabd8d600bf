import { barX, line, rect, ruleX, ruleY, text } from '@observablehq/plot';
import { withCurrency } from '../../market/money.js';
import { grouped } from '../../support/text.js';
import type { Frame, RunData } from '../data.js';
import {
  clipped,
  countAxis,
  draw,
  GREY,
  INK,
  LETTER,
  lookOf,
  short,
  valueAxis,
  type Chart,
} from './chart.js';

/** Regret so far, beside a square root that ends where it ends. `round` is marked. */
export function regretChart(data: RunData, round?: number): Chart {
  const { frames, totals, scale: unit = 1 } = data;
  const series = (value: (frame: Frame) => number) => [
    [0, 0],
    ...frames.map((frame) => [frame.round, value(frame)]),
  ];
  const isStochastic = totals.expectedRegret !== undefined;
  const end = totals.expectedRegret ?? totals.regret;
  const scale = end > 0 ? Number(((unit * end) / Math.sqrt(totals.rounds)).toPrecision(2)) : unit;
  const regret = { label: 'regret', ...lookOf(isStochastic ? 4 : 0) };
  const expected = { label: 'expected regret', ...lookOf(5) };
  const root = { label: `${scale} √t`, colour: INK, dash: '4 3', weight: 1.5 };
  return {
    name: 'regret',
    title: 'Regret over time',
    draw: (canvas) =>
      draw(canvas, isStochastic ? [regret, expected, root] : [regret, root], {
        x: countAxis('Round, t', 0, totals.rounds, canvas.width),
        y: {
          ...valueAxis('Revenue lost to the best curve', data),
          grid: true,
          tickFormat: short,
          nice: true,
        },
        marks: [
          ruleY([0], { stroke: GREY }),
          ruleX(round === undefined ? [] : [round], { stroke: GREY }),
          line(
            series((frame) => frame.regret),
            { stroke: regret.colour },
          ),
          isStochastic
            ? line(
                series((f) => f.expectedRegret ?? 0),
                { stroke: expected.colour, strokeWidth: 2.5 },
              )
            : null,
          line(
            series((frame) => (scale / unit) * Math.sqrt(frame.round)),
            { stroke: INK, strokeDasharray: root.dash },
          ),
        ],
      }),
  };
}

const WINDOWS = 40;
const UNSEEN = { label: 'walked away, type unseen', colour: '#d9d9d9', weight: 10 };

/** A smaller share is rounding noise, and gets no block. */
const LEAST_SHARE = 1e-9;

/** The frames at which the windows end. */
function windowEnds(frames: readonly Frame[]): Frame[] {
  const every = Math.ceil(frames.length / WINDOWS);
  const last = frames.length - 1;
  // A last window of only a few rounds would be mostly noise, so it joins the one before.
  return frames.filter((_, k) => k === last || ((k + 1) % every === 0 && last - k >= every / 2));
}

/** A block for each type's count between rounds x1 and x2, and one on top for the buyers not counted. */
function stacked(x1: number, x2: number, counts: readonly number[]) {
  let top = 0;
  const blocks = counts.map((count, type) => {
    const y1 = top;
    top += count / (x2 - x1);
    return { x1, x2, y1, y2: top, fill: lookOf(type).colour };
  });
  blocks.push({ x1, x2, y1: top, y2: 1, fill: UNSEEN.colour });
  return blocks.filter(({ y1, y2 }) => y2 - y1 > LEAST_SHARE);
}

/** Each type's share of the buyers in successive windows: of all who came, or of those the seller saw. */
export function mixChart({ frames, types, totals }: RunData, view: 'came' | 'saw'): Chart {
  const ends = windowEnds(frames);
  const counts = (frame?: Frame) => (view === 'came' ? frame?.arrivals : frame?.sales) ?? types.map(() => 0);
  const blocks = ends.flatMap((frame, k) => {
    const before = counts(ends[k - 1]);
    const within = counts(frame).map((count, type) => count - before[type]);
    return stacked(ends[k - 1]?.round ?? 0, frame.round, within);
  });
  const keys = types.map(({ name }, type) => ({ label: name, colour: lookOf(type).colour, weight: 10 }));
  return {
    name: view === 'came' ? 'buyers' : 'buyers-seen',
    title: view === 'came' ? 'Who really came' : 'What the seller saw',
    draw: (canvas) =>
      draw(canvas, view === 'saw' ? [...keys, UNSEEN] : keys, {
        x: countAxis('Round', 0, totals.rounds, canvas.width),
        y: { label: 'Share of buyers', domain: [0, 1], tickFormat: '.0%', ticks: 5 },
        color: { type: 'identity' },
        marks: [
          rect(blocks, {
            x1: 'x1',
            x2: 'x2',
            y1: 'y1',
            y2: 'y2',
            fill: 'fill',
            stroke: 'white',
            strokeWidth: 0.5,
          }),
        ],
      }),
  };
}

export function revenueChart(data: RunData): Chart {
  const { types, scale = 1 } = data;
  const revenues = data.revenues.map((revenue) => revenue * scale);
  const bars = revenues.map((revenue, type) => ({
    type,
    revenue,
    fill: lookOf(type).colour,
    label: grouped(revenue, 1),
  }));
  return {
    name: 'revenue',
    title: 'Revenue by type',
    draw(canvas) {
      const names = types.map(({ name }) => clipped(name, Math.floor((canvas.width * 0.4) / LETTER)));
      return draw(canvas, [], {
        marginTop: 6,
        marginLeft: 16 + LETTER * Math.max(...names.map((name) => name.length)),
        marginRight: 12 + LETTER * Math.max(...bars.map(({ label }) => label.length)),
        height: 50 + types.length * (types.length > 6 ? 24 : 40),
        x: {
          label: withCurrency('Revenue', data),
          domain: [0, Math.max(...revenues) || 1],
          grid: true,
          tickFormat: short,
          ticks: canvas.width / 160,
        },
        y: { type: 'band', label: null, tickFormat: (type: number) => names[type], tickSize: 0 },
        color: { type: 'identity' },
        marks: [
          barX(bars, { x: 'revenue', y: 'type', fill: 'fill' }),
          text(bars, { x: 'revenue', y: 'type', text: 'label', textAnchor: 'start', dx: 5 }),
        ],
      });
    },
  };
}
