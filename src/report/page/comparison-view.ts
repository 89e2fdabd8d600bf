import { showTotal, withCurrency } from '../../market/money.js';
import { grouped } from '../../support/text.js';
import { comparisonCharts } from '../charts/comparison.js';
import {
  buyersDetails,
  describeBuyers,
  metSameBuyers,
  noticesOf,
  revenueAt,
  sharedRounds,
  verdictOf,
} from '../comparison-words.js';
import type { ComparedRun, ComparisonData } from '../data.js';
import { h, pair, swatched, table } from './dom.js';
import { Panel } from './panel.js';

const ONE_RUN_EACH = 'Each line is one run. A sweep tells whether a lead holds over many seeds.';

export function comparisonView(main: HTMLElement, data: ComparisonData): void {
  const paragraphs = (sentences: string[]) => sentences.map((sentence) => h('p', {}, sentence));
  const areSame = metSameBuyers(data);
  const notices = noticesOf(data);
  const charts = comparisonCharts(data);
  const panels = charts.map(() => new Panel());
  main.append(
    h(
      'header',
      {},
      h('h1', {}, data.name),
      h('p', { class: 'verdict', id: 'verdict' }, verdictOf(data)),
      h(
        'div',
        { id: 'buyers', class: areSame ? '' : 'notice' },
        h('p', {}, h('strong', {}, describeBuyers(areSame))),
        ...paragraphs(buyersDetails(data)),
      ),
    ),
    h(
      'section',
      { id: 'compared' },
      runsTable(data),
      h('div', { id: 'notes', class: 'aside' }, ...paragraphs([...notices, ONE_RUN_EACH])),
    ),
    h('section', { class: 'level' }, pair(...panels.map(({ element }) => element))),
  );
  charts.forEach((chart, k) => panels[k].show(chart));
}

function runsTable(data: ComparisonData): HTMLElement {
  const { runs } = data;
  const columns = new Map<string, (run: ComparedRun) => string>();
  const { last, isCut } = sharedRounds(data);
  if (isCut)
    columns.set(withCurrency(`Revenue to round ${grouped(last)}`, data), (run) =>
      showTotal(revenueAt(run, last), run),
    );
  for (const [heading, figure] of [
    ['Revenue', 'revenue'],
    ['Regret', 'regret'],
    ['Expected regret', 'expectedRegret'],
  ] as const) {
    if (runs.every(({ totals }) => totals[figure] === undefined)) continue;
    columns.set(withCurrency(heading, data), (run) => {
      const total = run.totals[figure];
      return total === undefined ? '' : showTotal(total, run);
    });
  }
  columns.set('Sales', ({ totals }) => grouped(totals.sales));
  columns.set('Rounds', ({ totals }) => grouped(totals.rounds));
  if (runs.some(({ scenario }) => scenario !== runs[0].scenario))
    columns.set('Scenario', ({ scenario }) => scenario);
  columns.set('Seed', ({ seed }) => seed);
  columns.set('Log', ({ log }) => log);
  const rows = runs.map((run, k) => [
    swatched(k, run.name),
    ...[...columns.values()].map((cell) => cell(run)),
  ]);
  return table('The runs', ['Run', ...columns.keys()], rows);
}
