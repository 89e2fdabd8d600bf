import { line, ruleX, ruleY } from '@observablehq/plot';
import { showTotal, withCurrency } from '../../market/money.js';
import { grouped } from '../../support/text.js';
import type { Account, RunData } from '../data.js';
import { countAxis, short } from './axes.js';
import { draw, stroked, type Chart, type Tip } from './chart.js';
import type { Key } from './legend.js';

export type Measure = 'regret' | 'expectedRegret';

export const MEASURES = {
  regret: { name: 'regret', label: 'Regret', title: 'Regret over time' },
  expectedRegret: {
    name: 'expected-regret',
    label: 'Expected regret',
    title: 'Expected regret, without luck',
  },
};

/** Over the last three quarters of a run, √t doubles. A regret that grows by less than this has levelled off. */
const LEAST_GROWTH = 1.4;
/** Below this many times √T, a regret is no more than the noise of single sales. */
const LEAST_COEFFICIENT = 0.05;
const FEWEST_ROUNDS = 100;

/**
 * The c for which c √t ends where the regret does. Undefined where that comparison says nothing: for a regret that
 * is mostly luck, negative or level, for a stretch, and for a branch that changed on the way.
 */
export function rootCoefficient(
  { frames, totals, from, changes }: RunData,
  measure: Measure,
): number | undefined {
  const isLuck = measure === 'regret' && totals.expectedRegret !== undefined;
  if (isLuck || from > 1 || changes || totals.rounds < FEWEST_ROUNDS) return undefined;
  const later = frames.filter(({ round }) => round >= totals.rounds / 4).map((frame) => frame[measure] ?? 0);
  const end = totals[measure] ?? 0;
  const coefficient = end / Math.sqrt(totals.rounds);
  const grows = later.every((value) => value > 0) && end >= LEAST_GROWTH * later[0];
  return grows && coefficient >= LEAST_COEFFICIENT ? coefficient : undefined;
}

/** A run's regret so far, beside its parent's. `round` is marked. */
export function regretChart(data: RunData, measure: Measure, round?: number): Chart {
  const { frames, totals, parent, from, scale = 1 } = data;
  const { name, label, title } = MEASURES[measure];
  const parentFrames = parent?.accounts?.filter((account) => account[measure] !== undefined) ?? [];
  const points = (accounts: readonly Account[]) => [
    [from - 1, 0],
    ...accounts.map((account) => [account.round, scale * (account[measure] ?? 0)]),
  ];
  const root = rootCoefficient(data, measure);
  const end = Math.max(from - 1 + totals.rounds, parentFrames.at(-1)?.round ?? 0);
  const track = (accounts: readonly Account[], whose = '') =>
    accounts.map((account) => ({
      x: account.round,
      y: scale * (account[measure] ?? 0),
      tip: (): Tip => [
        `Round ${grouped(account.round)}${whose}`,
        [label, showTotal(account[measure] ?? 0, data)],
        ['Revenue', showTotal(account.revenue, data)],
      ],
    }));
  return {
    name,
    title,
    zooms: true,
    tracks: () => [track(frames), track(parentFrames, ', in the parent')],
    draw(canvas) {
      const { ink, grey, pale } = canvas.theme;
      const own = { label: parent ? 'this branch' : label.toLowerCase(), colour: ink, weight: 2 };
      const other = { label: 'its parent', colour: grey, weight: 4 };
      const guide = {
        label: `${Number((scale * (root ?? 0)).toPrecision(2))} √round`,
        colour: grey,
        dash: '4 3',
        weight: 1.5,
      };
      const keys: Key[] = [own, ...(parentFrames.length > 0 ? [other] : []), ...(root ? [guide] : [])];
      return draw(canvas, keys, {
        x: countAxis('Round', from - 1, end, canvas.width),
        y: {
          label: withCurrency(`Revenue lost to the best ${data.rivalry ? 'fixed reply' : 'curve'}`, data),
          grid: true,
          tickFormat: short,
          nice: true,
        },
        marks: [
          ruleY([0], { stroke: grey }),
          ruleX(parent && parent.at >= from && parent.at <= end ? [parent.at] : [], {
            stroke: grey,
            strokeDasharray: '2 3',
          }),
          ruleX(round === undefined ? [] : [round], { stroke: pale, strokeWidth: 2 }),
          parentFrames.length > 0 ? line(points(parentFrames), stroked(other, 3)) : null,
          root
            ? line(
                frames.map((frame) => [frame.round, scale * root * Math.sqrt(frame.round)]),
                { ...stroked(guide, 1.5), className: 'guide' },
              )
            : null,
          line(points(frames), { ...stroked(own, 1.6), className: 'regret' }),
        ],
      });
    },
  };
}
