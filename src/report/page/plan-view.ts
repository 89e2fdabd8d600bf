import { withCurrency } from '../../market/money.js';
import { plural } from '../../support/text.js';
import { lookOf } from '../charts/chart.js';
import { priceChart } from '../charts/prices.js';
import type { PlanData } from '../data.js';
import { figures, h, Panel, swatched, table } from './dom.js';

export function planView(main: HTMLElement, data: PlanData): void {
  const { revenues, list, purchases, warning } = data.figures;
  const panel = new Panel();
  const rows = data.types.map(({ name }, type) => [
    swatched(lookOf(type).colour, name),
    data.weights[type].toFixed(3),
    ...purchases[type],
  ]);
  const tables = h(
    'div',
    {},
    h('h2', {}, 'Price list'),
    table('Price list', ['Up to', withCurrency('Price', data)], list),
    h('h2', {}, 'Purchases'),
    table('Purchases', ['Type', 'Weight', 'Buys', 'For'], rows),
  );
  main.replaceChildren(
    h('h1', {}, data.name),
    h(
      'p',
      { class: 'aside' },
      `The best price curve for ${plural(data.size, 'data point')} and ${plural(data.types.length, 'type')} of buyer. ${data.terms ?? ''}`,
    ),
    figures(revenues.map(([name, label, value]) => [name, withCurrency(label, data), value])),
    h('p', { class: 'notice' }, warning),
    h('section', {}, h('div', { class: 'pair' }, panel.element, tables)),
  );
  panel.show(priceChart(data, data.posted));
}
