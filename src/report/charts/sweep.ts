import { areaY, dot, line, ruleX, ruleY } from '@observablehq/plot';
import { grouped } from '../../support/text.js';
import { ranked } from '../../sweep/ranking.js';
import type { GroupData, SweepData } from '../data.js';
import { clipped, countAxis, draw, GREY, LETTER, lookOf, short, type Chart, type Key } from './chart.js';
import { logEstimates } from './estimates.js';

/** A learner keeps its look on every chart of a sweep. */
function keyOf({ groups }: SweepData, learner: string): Key {
  return { label: learner, ...lookOf([...new Set(groups.map((group) => group.learner))].indexOf(learner)) };
}

const measure = ([group]: readonly GroupData[]) => (group.expectedRegret ? 'Expected regret' : 'Regret');

/** `groups` share a horizon and a setting. */
export function bandChart(data: SweepData, groups: readonly GroupData[]): Chart {
  return {
    name: 'regret',
    title: 'Regret over time, with 95% confidence bands',
    draw: (canvas) =>
      draw(
        canvas,
        groups.map(({ learner }) => keyOf(data, learner)),
        {
          x: countAxis('Round', 0, groups[0].rounds, canvas.width),
          y: { label: measure(groups), grid: true, tickFormat: short, nice: true },
          marks: [
            ruleY([0], { stroke: GREY }),
            groups.map(({ learner, band }) => {
              const { colour, dash } = keyOf(data, learner);
              const edges = band.map(({ round, mean, ci95 }) => ({
                round,
                low: ci95?.[0] ?? mean,
                high: ci95?.[1] ?? mean,
              }));
              return [
                areaY(edges, { x: 'round', y1: 'low', y2: 'high', fill: colour, fillOpacity: 0.2 }),
                line(band, {
                  x: 'round',
                  y: 'mean',
                  stroke: colour,
                  strokeDasharray: dash,
                  strokeLinecap: 'butt',
                  strokeWidth: 2,
                }),
              ];
            }),
          ],
        },
      ),
  };
}

/** `groups` share a setting. */
export function horizonChart(data: SweepData, groups: readonly GroupData[]): Chart {
  const series = [...new Set(groups.map(({ learner }) => learner))].map((learner) => ({
    ...keyOf(data, learner),
    points: groups
      .filter((group) => group.learner === learner)
      .map(({ rounds, expectedRegret, meanRegret, ci95 }) => ({
        x: rounds,
        ...(expectedRegret ?? { mean: meanRegret, ci95 }),
      }))
      .sort((a, b) => a.x - b.x),
  }));
  const isCut = series.some(({ points }) => points.some(({ mean }) => mean <= 0));
  return {
    name: 'horizons',
    title: `Final regret against the horizon${isCut ? ' (means of 0 or less are left out)' : ''}`,
    draw: (canvas) =>
      logEstimates(canvas, series, { x: 'Rounds, T (log scale)', y: `${measure(groups)} (log scale)` }),
  };
}

/** `groups` share a horizon and a setting. */
export function rankingChart(data: SweepData, groups: readonly GroupData[]): Chart {
  const rows = ranked(groups).flatMap(({ learner, behindBest }, rank) => {
    if (!behindBest) return [];
    const { mean, ci95 } = behindBest;
    return [
      {
        rank,
        learner,
        mean,
        low: ci95?.[0] ?? mean,
        high: ci95?.[1] ?? mean,
        colour: keyOf(data, learner).colour,
      },
    ];
  });
  const names = new Map(rows.map(({ rank, learner }) => [rank, clipped(learner, 18)]));
  return {
    name: 'ranking',
    title: `Distance from the best after ${grouped(groups[0].rounds)} rounds, seed by seed`,
    draw: (canvas) =>
      draw(canvas, [], {
        marginTop: 6,
        marginLeft: 16 + LETTER * Math.max(...[...names.values()].map((name) => name.length)),
        height: 54 + rows.length * 30,
        x: {
          label: `${groups[0].revenue ? 'Revenue missed' : 'Extra regret'}, with 95% interval`,
          grid: true,
          tickFormat: short,
          ticks: canvas.width / 120,
          inset: 8,
        },
        y: { type: 'point', label: null, tickFormat: (rank: number) => names.get(rank), tickSize: 0 },
        color: { type: 'identity' },
        marks: [
          ruleX([0], { stroke: GREY }),
          ruleY(rows, { y: 'rank', x1: 'low', x2: 'high', stroke: 'colour', strokeWidth: 2.5 }),
          dot(rows, { y: 'rank', x: 'mean', fill: 'colour', r: 4.5 }),
        ],
      }),
  };
}
