import { line, ruleY } from '@observablehq/plot';
import { showMoney, showTotal, withCurrency } from '../../market/money.js';
import { grouped } from '../../support/text.js';
import type { Account, ComparedRun, ComparisonData } from '../data.js';
import { askingChart } from './asking.js';
import { countAxis, short } from './axes.js';
import { draw, stroked, type Chart, type ChartBody, type Tip } from './chart.js';
import type { Key } from './legend.js';
import { MEASURES, type Measure } from './regret.js';
import { lookOf, type Theme } from './theme.js';

const WEIGHT = 1.8;

const PRICE_VIEWS = {
  even: { name: 'prices', title: 'The price of all the data' },
  growing: { name: 'prices-early', title: 'The same prices, with the early rounds spread out' },
};

/** A figure of a run at one of its accounts, in money. */
type Reading = (run: ComparedRun, account: Account, position: number) => number;

export function comparisonCharts(data: ComparisonData): Chart[] {
  const { runs } = data;
  const hasExpected = runs.every(({ totals }) => totals.expectedRegret !== undefined);
  const isAveraged = runs.some(({ periods, totals }) => periods.even.length < totals.rounds);
  return [
    leadChart(data),
    regretsChart(data, 'regret'),
    pricesChart(data, 'even'),
    ...(isAveraged ? [pricesChart(data, 'growing')] : []),
    ...(hasExpected ? [regretsChart(data, 'expectedRegret')] : []),
  ];
}

function keysOf({ runs }: ComparisonData, theme: Theme): Key[] {
  return runs.map(({ name }, series) => ({ ...lookOf(series, theme), label: name, weight: WEIGHT }));
}

/** Lines of total revenue would lie on top of each other, so the reference's is taken from each. */
function leadChart(data: ComparisonData): Chart {
  const { name, accounts, scale: referenceScale = 1 } = data.runs[data.reference];
  const lead: Reading = ({ scale = 1 }, { revenue }, k) =>
    scale * revenue - referenceScale * accounts[k].revenue;
  return {
    name: 'revenue',
    title: `Revenue so far, ahead of or behind ${name}`,
    ...accountsChart(data, 'Lead in revenue', lead),
  };
}

function regretsChart(data: ComparisonData, measure: Measure): Chart {
  const { name, title, label } = MEASURES[measure];
  const regret: Reading = ({ scale = 1 }, account) => scale * (account[measure] ?? 0);
  return { name, title, ...accountsChart(data, label, regret) };
}

function accountsChart(data: ComparisonData, label: string, read: Reading): ChartBody {
  const { runs, from, reference } = data;
  const tracks = runs.map((run, series) =>
    run.accounts.map((account, k) => ({
      x: account.round,
      y: read(run, account, k),
      series,
      tip: (): Tip => [
        run.name,
        ['Round', grouped(account.round)],
        [label, showMoney(read(run, account, k), run)],
        ['Revenue', showTotal(account.revenue, run)],
      ],
    })),
  );
  return {
    zooms: true,
    tracks: () => tracks,
    draw(canvas) {
      const keys = keysOf(data, canvas.theme);
      return draw(canvas, keys, {
        x: countAxis('Round', from - 1, from - 1 + runs[reference].totals.rounds, canvas.width),
        y: { label: withCurrency(label, data), grid: true, tickFormat: short, nice: true },
        marks: [
          ruleY([0], { stroke: canvas.theme.grey }),
          tracks.map((stops, k) =>
            line([[from - 1, 0], ...stops.map(({ x, y }) => [x, y])], stroked(keys[k], WEIGHT)),
          ),
        ],
      });
    },
  };
}

function pricesChart(data: ComparisonData, view: keyof typeof PRICE_VIEWS): Chart {
  const lines = data.runs.map((run, series) => ({
    name: run.name,
    series,
    periods: run.periods[view],
    seat: 0,
    money: run,
  }));
  return {
    ...PRICE_VIEWS[view],
    ...askingChart(lines, {
      keys: (theme) => keysOf(data, theme),
      label: withCurrency('Price', data),
      isLog: view === 'growing',
    }),
  };
}
