import type { Step } from '../../market/steps.js';
import type { Grid } from './grid.js';

/** Every curve of a small grid, once each. */
export function enumerate(grid: Grid): Step[][] {
  const { shape } = grid;
  const amounts = grid.amounts.list();
  const prices = grid.prices.list();
  const size = amounts[amounts.length - 1];
  const most = typeof shape === 'object' ? shape.maxSteps : Infinity;
  const curves: Step[][] = [];

  function extend(steps: Step[], firstAmount: number, previous: number): void {
    // Where any price may stand at any amount, a curve is its runs of equal prices, in any order.
    for (let p = shape === 'any-prices' ? 0 : previous + 1; p < prices.length; p++) {
      if (p === previous) continue;
      curves.push([...steps, { upTo: size, price: prices[p] }]);
      // A step that ends early needs another after it.
      if (steps.length + 2 > most) continue;
      for (let a = firstAmount; a < amounts.length - 1; a++) {
        extend([...steps, { upTo: amounts[a], price: prices[p] }], a + 1, p);
      }
    }
  }

  extend([], 0, -1);
  return curves;
}
