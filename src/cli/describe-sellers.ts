import { showPrice, showTotal } from '../market/money.js';
import { shownSteps } from '../market/price-list.js';
import type { Step } from '../market/steps.js';
import { sum } from '../market/weights.js';
import type { Standings, Summary } from '../simulation/summary.js';
import { grouped, percent } from '../support/text.js';
import { columns } from './columns.js';

const MOST_STEPS_SHOWN = 4;

/** How every seller has done, and what the rivalry has left to the buyers. */
export function describeSellers(summary: Summary & Standings): string {
  const { sellers, buyerSurplus, monopolyShare } = summary;
  const total = sum(sellers.map(({ revenue }) => revenue));
  const spelled = (steps: readonly Step[]) => {
    const words = shownSteps(steps, summary).map(
      ({ upTo, price }) => `${grouped(upTo)}=${showPrice(price, summary)}`,
    );
    return (
      words.length > MOST_STEPS_SHOWN ? [...words.slice(0, MOST_STEPS_SHOWN - 1), '...', words.at(-1)] : words
    ).join(' ');
  };
  const rows = sellers.map(({ name, learner, sales, revenue, lastSteps }) => [
    name,
    learner,
    grouped(sales),
    showTotal(revenue, summary),
    total > 0 ? `${grouped((100 * revenue) / total, 1)}%` : '',
    spelled(lastSteps),
  ]);
  return (
    `${columns('llrrrl', [['Seller', 'Learner', 'Sales', 'Revenue', 'Share', 'Last curve (up to=price)'], ...rows])}\n\n` +
    `Together the sellers earned ${percent(monopolyShare)} of what a lone seller could have. ` +
    `What the buyers got was worth ${showTotal(buyerSurplus, summary)} more than they paid.`
  );
}
