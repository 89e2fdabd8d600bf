import { withCurrency } from '../../market/money.js';
import { plural } from '../../support/text.js';
import { errorChart } from '../charts/errors.js';
import { priceChart } from '../charts/prices.js';
import { FEW_TYPES } from '../charts/theme.js';
import type { PlanData } from '../data.js';
import type { ListFigures } from '../plan-figures.js';
import { column, figures, h, pair, swatched, table, titled } from './dom.js';
import { Panel } from './panel.js';

/** With more buyers than this, a step's row counts them. */
const MOST_NAMED = 3;

export function planView(main: HTMLElement, data: PlanData): void {
  const { verdict, revenues, list, given, warnings } = data.figures;
  const prices = new Panel();
  const errors = new Panel();
  const steps = stepsTable('Price list', list, data);
  const purchases = purchasesTable('Purchases', list, data);
  // Many types need the whole width for their valuations, and make a tall table.
  const layout =
    data.types.length > FEW_TYPES
      ? [pair(prices.element), pair(column(steps, errors.element), purchases)]
      : [pair(steps, purchases), h('div', { class: 'level' }, pair(prices.element, errors.element))];
  main.replaceChildren(
    h('h1', {}, data.name),
    h('p', { class: 'verdict' }, verdict),
    h(
      'p',
      { class: 'aside' },
      `For ${plural(data.size, 'data point')} and ${plural(data.types.length, 'type')} of buyer. ${data.terms ?? ''}`,
    ),
    figures(revenues.map(([name, label, value]) => [name, `${label}, per buyer`, value])),
    ...warnings.map((warning) => h('p', { class: 'notice' }, warning)),
    h('section', {}, ...layout),
    ...(given
      ? [
          h(
            'section',
            {},
            pair(
              stepsTable('Your list', given, data),
              purchasesTable('Purchases from your list', given, data),
            ),
          ),
        ]
      : []),
  );
  prices.show(priceChart(data, data.posted));
  errors.show(errorChart(data));
}

function stepsTable(title: string, { steps, purchases }: ListFigures, data: PlanData): HTMLElement {
  const headings = ['Up to', withCurrency('Price', data)];
  if (data.isVaried) return titled(title, table(title, headings, [...steps]));
  const rows = steps.map(([upTo, price]) => {
    const buyers = data.types.filter((_, type) => purchases[type][0] === upTo).map(({ name }) => name);
    return [
      upTo,
      price,
      buyers.length > MOST_NAMED ? plural(buyers.length, 'type') : buyers.join(', ') || 'nobody',
    ];
  });
  return titled(title, table(title, [...headings, 'Bought by'], rows));
}

function purchasesTable(title: string, { headings, purchases }: ListFigures, data: PlanData): HTMLElement {
  const rows = data.types.map(({ name }, type) => [
    swatched(type, name),
    data.weights[type].toFixed(3),
    ...purchases[type],
  ]);
  return titled(title, table(title, ['Type', 'Weight', ...headings], rows));
}
