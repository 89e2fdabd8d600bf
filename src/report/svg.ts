import { parseHTML } from 'linkedom';
import { slug } from '../support/text.js';
import { pricesOverTime } from './charts/asking.js';
import { mixChart, revenueChart } from './charts/buyers.js';
import type { Chart } from './charts/chart.js';
import { comparisonCharts } from './charts/comparison.js';
import { chartsOfContest, contestsIn } from './charts/contests.js';
import { errorChart } from './charts/errors.js';
import { beliefsChart, priceChart } from './charts/prices.js';
import { regretChart } from './charts/regret.js';
import { sellerCharts } from './charts/sellers.js';
import { LIGHT } from './charts/theme.js';
import type { AdviceData, PageData, RunData } from './data.js';

/** A chart as the text of an SVG file, drawn without a browser. */
export function toSvg(chart: Pick<Chart, 'draw'>, width = 640): string {
  const { document } = parseHTML('<!doctype html><html></html>');
  return `${chart.draw({ document, width, theme: LIGHT }).outerHTML}\n`;
}

/** A page's charts, by file name. A run is shown at its last round, and a sweep at its longest horizon. */
export function chartsOf(data: Exclude<PageData, AdviceData>): Map<string, Chart> {
  const byName = (charts: Chart[], suffix = '') =>
    charts.map((chart) => [`${chart.name}${suffix}.svg`, chart] as const);
  if (data.kind === 'plan') return new Map(byName([priceChart(data, data.posted), errorChart(data)]));
  if (data.kind === 'run') return new Map(byName(chartsOfRun(data)));
  if (data.kind === 'comparison') return new Map(byName(comparisonCharts(data)));
  const contests = contestsIn(data);
  const places = [...new Set(contests.map(({ place }) => place))];
  const longest = places.flatMap((place) => contests.find((contest) => contest.place === place) ?? []);
  return new Map(
    longest.flatMap((contest, k) => {
      const [ranking, bands, horizons, ...parameters] = chartsOfContest(data, contest);
      const { source } = contest.peers[0];
      const suffix = `${source === undefined ? '' : `-${slug(source)}`}${longest.length > 1 ? `-setting-${k + 1}` : ''}`;
      return byName([bands, horizons, ranking, ...parameters], suffix);
    }),
  );
}

function chartsOfRun(data: RunData): Chart[] {
  const last = data.frames.at(-1);
  const posted = last && data.curves[last.curve];
  return [
    priceChart(data, posted),
    regretChart(data, 'regret'),
    mixChart(data, 'came'),
    mixChart(data, 'saw'),
    revenueChart(data),
    ...(data.rivalry || !last ? [] : [pricesOverTime(data)]),
    ...sellerCharts(data),
    ...(data.totals.expectedRegret === undefined ? [] : [regretChart(data, 'expectedRegret')]),
    ...(data.believed ? [beliefsChart(data, data.believed, posted)] : []),
  ];
}
