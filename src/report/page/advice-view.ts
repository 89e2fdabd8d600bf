import type { Table } from '../advice-figures.js';
import { budgetRanges, fitRanges, otherPricesChart, revenueRanges } from '../charts/advice.js';
import type { Chart } from '../charts/chart.js';
import type { AdviceData } from '../data.js';
import { column, h, pair, table, titled } from './dom.js';
import { Panel } from './panel.js';

const WORDS = {
  list: 'A buyer pays the price of the first row that covers the amount she wants. The list is cautious: it is the best one if things turn out on the poor side of what your history allows.',
  trial:
    'This list is bolder, and may earn less. Quote it to some of your next buyers, add those quotes to your history, and ask again. That shows whether more can be had.',
  sure: 'Your history could have come from many markets, a little richer or poorer than each other. In nine of ten of them the true figure lies within the 90% range. Revenue per quote counts the buyers who say no, too.',
  buyers:
    "A budget is what a perfect score would be worth to a typical buyer of that type. The spread says how much such buyers differ: at 0.30, two in three are within about 30% of the budget. A type's share is of all who ask for a quote.",
  fit: 'A model that cannot explain your past should not set your prices. If it fits, nearly every mark lies on its bar.',
};

export function adviceView(main: HTMLElement, data: AdviceData): void {
  const { verdict, basis, current, warnings, list, trial, revenues, types, purchases, fit } = data.figures;
  const panels = new Map<Panel, Chart>();
  function drawn(chart: Chart): HTMLElement {
    const panel = new Panel();
    panels.set(panel, chart);
    return panel.element;
  }
  const tabled = (title: string, { headings, rows }: Table, words?: string) =>
    titled(
      title,
      table(
        title,
        headings,
        rows.map((row) => [...row]),
      ),
      words && h('p', { class: 'aside' }, words),
    );
  const inCurrency = data.currency === undefined ? '' : ` All money is in ${data.currency}.`;
  main.replaceChildren(
    h('h1', {}, `What to charge for ${data.name}`),
    h('p', { class: 'verdict' }, verdict),
    h('p', { class: 'aside' }, `From ${basis}. ${current}${inCurrency}`),
    ...(warnings.length > 0
      ? [h('div', { class: 'notice' }, ...warnings.map((warning) => h('p', {}, warning)))]
      : []),
    h(
      'section',
      {},
      pair(tabled('What to charge', list, WORDS.list), tabled('What to try next', trial, WORDS.trial)),
    ),
    h(
      'section',
      {},
      pair(
        column(tabled('How sure this is', revenues, WORDS.sure), drawn(revenueRanges(data))),
        drawn(otherPricesChart(data)),
      ),
    ),
    h(
      'section',
      {},
      tabled('Why: who your buyers seem to be', types, WORDS.buyers),
      pair(tabled('What they would buy from the advised list', purchases), drawn(budgetRanges(data))),
    ),
    h(
      'section',
      {},
      pair(tabled('How well the model explains your history', fit, WORDS.fit), drawn(fitRanges(data))),
    ),
  );
  for (const [panel, chart] of panels) panel.show(chart);
}
