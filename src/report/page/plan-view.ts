import { grouped, plural } from '../../support/text.js';
import { lookOf } from '../charts/chart.js';
import { priceChart } from '../charts/prices.js';
import type { PlanData } from '../data.js';
import { figures, h, Panel, swatched, table } from './dom.js';

export function planView(main: HTMLElement, data: PlanData): void {
  const { amounts, payments } = data.posted ?? data.optimal;
  const panel = new Panel();
  const rows = data.types.map(({ name }, type) => [
    swatched(lookOf(type).colour, name),
    data.weights[type].toFixed(3),
    amounts[type] > 0 ? grouped(amounts[type]) : 'nothing',
    amounts[type] > 0 ? payments[type].toFixed(4) : '',
  ]);
  main.replaceChildren(
    h('h1', {}, data.name),
    h(
      'p',
      { class: 'aside' },
      `The best price curve for ${plural(data.size, 'data point')} and ${plural(data.types.length, 'type')} of buyer`,
    ),
    figures([
      ['revenue', 'Revenue per buyer', data.revenue.toFixed(6)],
      ['upperBound', 'No curve earns over', data.upperBound.toFixed(6)],
      ['flatRevenue', 'Best single price earns', data.flatRevenue.toFixed(6)],
    ]),
    h(
      'section',
      {},
      h('div', { class: 'pair' }, panel.element, table('Purchases', ['Type', 'Weight', 'Buys', 'For'], rows)),
    ),
  );
  panel.show(priceChart(data, data.posted));
}
