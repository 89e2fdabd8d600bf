import { areaY, dot, line, ruleX, ruleY } from '@observablehq/plot';
import { showEstimate, withCurrency } from '../../market/money.js';
import type { Estimate } from '../../support/statistics.js';
import { grouped } from '../../support/text.js';
import { ranked } from '../../sweep/ranking.js';
import { describeGap } from '../../sweep/ties.js';
import type { GroupData } from '../data.js';
import { countAxis, namedRows, short } from './axes.js';
import { draw, marked, stroked, type Chart, type Tip } from './chart.js';
import { logEstimates } from './estimates.js';
import type { Key } from './legend.js';
import { lookOf, type Theme } from './theme.js';

export function keyOf({ name, series }: GroupData, theme: Theme): Key {
  return { label: name, ...lookOf(series, theme) };
}

export function measureOf([group]: readonly GroupData[]): string {
  return withCurrency(group.expectedRegret ? 'Expected regret' : 'Regret', group);
}

/** Expected regret where there is one. */
export function regretOf({ expectedRegret, meanRegret, ci95 }: GroupData): Estimate {
  return expectedRegret ?? { mean: meanRegret, ci95 };
}

export const showRegret = (group: GroupData) => showEstimate(regretOf(group), group);

/** `peers` are one contest's. */
export function bandChart(peers: readonly GroupData[]): Chart {
  const measure = measureOf(peers);
  return {
    name: 'regret',
    title: 'Regret over time, with 95% confidence bands',
    zooms: true,
    tracks: () =>
      peers.map(({ name, series, band }) =>
        band.map((point) => ({
          x: point.round,
          y: point.mean,
          band: point.ci95 ?? undefined,
          series,
          tip: (): Tip => [name, ['Round', grouped(point.round)], [measure, showEstimate(point, peers[0])]],
        })),
      ),
    draw(canvas) {
      const keys = peers.map((group) => keyOf(group, canvas.theme));
      return draw(canvas, keys, {
        x: countAxis('Round', 0, peers[0].rounds, canvas.width),
        y: { label: measure, grid: true, tickFormat: short, nice: true },
        marks: [
          ruleY([0], { stroke: canvas.theme.grey }),
          peers.map(({ band }, k) => {
            const edges = band.map(({ round, mean, ci95 }) => ({
              round,
              low: ci95?.[0] ?? mean,
              high: ci95?.[1] ?? mean,
            }));
            return [
              areaY(edges, {
                x: 'round',
                y1: 'low',
                y2: 'high',
                fill: keys[k].colour,
                fillOpacity: 0.2,
                ...marked(keys[k]),
              }),
              line(band, { x: 'round', y: 'mean', ...stroked(keys[k]) }),
            ];
          }),
        ],
      });
    },
  };
}

/** `groups` differ in their learners and horizons only. */
export function horizonChart(groups: readonly GroupData[]): Chart {
  const measure = measureOf(groups);
  const learners = [...new Set(groups.map(({ series }) => series))].map((series) =>
    groups.filter((group) => group.series === series).sort((a, b) => a.rounds - b.rounds),
  );
  return {
    name: 'horizons',
    title: 'Final regret against the horizon',
    tracks: () =>
      learners.map((own) =>
        own.map((group) => ({
          x: group.rounds,
          y: regretOf(group).mean,
          series: group.series,
          tip: (): Tip => [group.name, ['Rounds', grouped(group.rounds)], [measure, showRegret(group)]],
        })),
      ),
    draw(canvas) {
      const series = learners.map((own) => ({
        ...keyOf(own[0], canvas.theme),
        points: own.map((group) => ({ x: group.rounds, ...regretOf(group) })),
      }));
      return logEstimates(canvas, series, { x: 'Rounds, T', y: measure });
    },
  };
}

/** `peers` are one contest's. */
export function rankingChart(peers: readonly GroupData[]): Chart {
  const rows = ranked(peers).flatMap((group, rank) => {
    if (!group.jointlyBehindBest) return [];
    const { mean, ci95 } = group.jointlyBehindBest;
    return [{ rank, group, mean, low: ci95?.[0] ?? mean, high: ci95?.[1] ?? mean }];
  });
  return {
    name: 'ranking',
    title: `Distance from the best after ${grouped(peers[0].rounds)} rounds, seed by seed`,
    tracks: () =>
      rows.map(({ rank, group, mean }) => [
        {
          x: mean,
          y: rank,
          series: group.series,
          tip: (): Tip => [
            group.name,
            ['Behind the best', describeGap(group, peers)],
            ['Regret', showEstimate({ mean: group.meanRegret, ci95: group.ci95 }, group)],
            ['Runs', grouped(group.runs)],
          ],
        },
      ]),
    draw(canvas) {
      return draw(canvas, [], {
        marginTop: 6,
        ...namedRows(
          ranked(peers).map(({ name }) => name),
          canvas.width,
        ),
        height: 54 + rows.length * 30,
        x: {
          label: `${peers[0].revenue ? 'Revenue missed' : 'Extra regret'}, with joint 95% intervals`,
          grid: true,
          tickFormat: short,
          ticks: canvas.width / 140,
          inset: 8,
        },
        marks: [
          ruleX([0], { stroke: canvas.theme.grey }),
          rows.map((row) => {
            const look = keyOf(row.group, canvas.theme);
            return [
              ruleY([row], {
                y: 'rank',
                x1: 'low',
                x2: 'high',
                stroke: look.colour,
                strokeWidth: 2.5,
                ...marked(look),
              }),
              dot([row], { y: 'rank', x: 'mean', fill: look.colour, r: 4.5, ...marked(look) }),
            ];
          }),
        ],
      });
    },
  };
}
