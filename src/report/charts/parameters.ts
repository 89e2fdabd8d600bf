import { line, ruleY, type PlotOptions } from '@observablehq/plot';
import { slug } from '../../support/text.js';
import type { GroupData } from '../data.js';
import { LOG_TICK_WIDTH, logAxis, short } from './axes.js';
import { draw, stroked, type Chart, type Stop, type Tip } from './chart.js';
import { PADDING, withIntervals } from './estimates.js';
import { clipped, LETTER } from './legend.js';
import { keyOf, measureOf, regretOf, showRegret } from './sweep.js';
import { isHidden } from './view.js';

/** Positive values that span at least this factor get a log axis. */
const LOG_SPAN = 20;

type Params = GroupData['params'];

const apartFrom = (params: Params, name: string) =>
  JSON.stringify(
    Object.entries(params)
      .filter(([key]) => key !== name)
      .sort(),
  );

/** A chart for each parameter, of a learner or of the scenario, that varies while all else is as in this contest. */
export function parameterCharts(all: readonly GroupData[], peers: readonly GroupData[]): Chart[] {
  const [{ source, rounds, shared }] = peers;
  const near = all.filter((group) => group.source === source && group.rounds === rounds);
  const ofLearners = [...new Set(peers.flatMap(({ params }) => Object.keys(params)))].map((name) =>
    parameterChart(
      name,
      peers,
      ({ params }) => params[name],
      ({ family, params }) => family + apartFrom(params, name),
    ),
  );
  const ofScenario = Object.keys(shared).map((name) =>
    parameterChart(
      name,
      near.filter((group) => apartFrom(group.shared, name) === apartFrom(shared, name)),
      (group) => group.shared[name],
      ({ series }) => String(series),
    ),
  );
  return [...ofLearners, ...ofScenario].filter((chart) => chart !== undefined);
}

/** Groups with one `lineOf` are joined. One that lacks the parameter is a level line, for comparison. */
function parameterChart(
  name: string,
  groups: readonly GroupData[],
  valueOf: (group: GroupData) => Params[string] | undefined,
  lineOf: (group: GroupData) => string,
): Chart | undefined {
  const having = groups.filter((group) => valueOf(group) !== undefined);
  const values = [...new Set(having.map(valueOf))];
  if (values.length < 2) return undefined;
  const isNumeric = values.every((value) => typeof value === 'number');
  const xOf = (group: GroupData) => (isNumeric ? Number(valueOf(group)) : values.indexOf(valueOf(group)));
  const lines = [...new Set(having.map(lineOf))].map((key) =>
    having.filter((group) => lineOf(group) === key).sort((a, b) => xOf(a) - xOf(b)),
  );
  const levels = groups.filter((group) => valueOf(group) === undefined);
  const least = Math.min(...having.map(xOf));
  const most = Math.max(...having.map(xOf));
  const measure = measureOf(groups);
  const stopOf = (group: GroupData): Stop => {
    const value = valueOf(group);
    const rows = value === undefined ? [] : [[name, String(value)] as const];
    const place = value === undefined ? { x: least, x2: most } : { x: xOf(group) };
    return {
      ...place,
      y: regretOf(group).mean,
      series: group.series,
      tip: (): Tip => [group.name, ...rows, [measure, showRegret(group)]],
    };
  };

  function axisFor(width: number): PlotOptions['x'] {
    const letters = Math.max(3, Math.floor(width / values.length / LETTER) - 3);
    if (!isNumeric)
      return { type: 'point', label: name, tickFormat: (k: number) => clipped(String(values[k]), letters) };
    if (least > 0 && most / least >= LOG_SPAN)
      return logAxis(`${name} (log scale)`, least / PADDING, most * PADDING, width / LOG_TICK_WIDTH);
    return { label: name, inset: 16, ticks: width / LOG_TICK_WIDTH, tickFormat: short };
  }

  return {
    name: `against-${slug(name)}`,
    title: `Final regret against ${name}`,
    tracks: () => [...lines.map((joined) => joined.map(stopOf)), ...levels.map((group) => [stopOf(group)])],
    draw(canvas) {
      const { theme, view = {} } = canvas;
      const pointOf = (group: GroupData) => ({ x: xOf(group), ...regretOf(group) });
      const keys = [...new Map(groups.map((group) => [group.series, keyOf(group, theme)])).values()];
      return draw(canvas, keys, {
        x: axisFor(canvas.width),
        y: { label: measure, grid: true, tickFormat: short, nice: true },
        marks: [
          levels.map((group) => ruleY([regretOf(group).mean], stroked(keyOf(group, theme), 1.5))),
          lines.map((joined) => {
            // Each variant of a learner has a colour of its own, so the line between them has none.
            const look = joined.every(({ series }) => series === joined[0].series)
              ? keyOf(joined[0], theme)
              : { colour: theme.grey };
            const kept = joined.filter(({ series }) => !isHidden(view, series));
            return line(kept.map(pointOf), { x: 'x', y: 'mean', ...stroked(look, 1.5) });
          }),
          having.map((group) => withIntervals([pointOf(group)], keyOf(group, theme))),
        ],
      });
    },
  };
}
