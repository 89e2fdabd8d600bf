import { showTotal, withCurrency } from '../../market/money.js';
import { sum } from '../../market/weights.js';
import { grouped, percent } from '../../support/text.js';
import { sellerCharts, sellerSeries } from '../charts/sellers.js';
import type { RivalryData, RunData } from '../data.js';
import { figures, h, pair, swatched, table } from './dom.js';
import { Panel } from './panel.js';

/** Each seller's figures, and the charts of their prices and shares. */
export class SellersView {
  readonly #standings = pair();
  readonly #charts = pair();
  readonly #panels: Panel[] = [];
  readonly element = h(
    'section',
    { id: 'sellers', class: 'level', 'aria-label': 'Sellers' },
    this.#standings,
    this.#charts,
  );

  show(run: RunData): void {
    if (!run.rivalry) return;
    this.#standings.replaceChildren(...standingsOf(run, run.rivalry));
    // A live run gains charts as it grows longer.
    sellerCharts(run).forEach((chart, k) => {
      if (k === this.#panels.length) {
        this.#panels.push(new Panel());
        this.#charts.append(this.#panels[k].element);
      }
      this.#panels[k].show(chart);
    });
  }
}

function standingsOf(run: RunData, { sellers, buyerSurplus, monopolyShare }: RivalryData): HTMLElement[] {
  const total = sum(sellers.map(({ revenue }) => revenue));
  const rows = sellers.map(({ name, learner, size, sales, revenue }, seat) => [
    swatched(sellerSeries(run, seat), name),
    showTotal(revenue, run),
    total > 0 ? `${grouped((100 * revenue) / total, 1)}%` : '',
    grouped(sales),
    learner,
    grouped(size),
  ]);
  const headings = ['Seller', withCurrency('Revenue', run), 'Share', 'Sales', 'Learner', 'Data points'];
  const together = figures([
    ['allRevenue', withCurrency("All sellers' revenue", run), showTotal(total, run)],
    ['monopolyShare', "Share of a lone seller's", percent(monopolyShare)],
    ['buyerSurplus', withCurrency("Buyers' surplus", run), showTotal(buyerSurplus, run)],
  ]);
  const meaning =
    "A lone seller's revenue is that of her best curve for the same buyers. The surplus is what the data was worth to its buyers, less what they paid.";
  return [table('Sellers', headings, rows), h('div', {}, together, h('p', { class: 'aside' }, meaning))];
}
