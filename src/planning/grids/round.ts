import type { Market } from '../../market/market.js';
import { Offer } from '../../market/offer.js';
import { stretched, type Step } from '../../market/steps.js';
import type { Grid } from './grid.js';

/** Enough to find a price as low as 1e-8 to its last digit. */
const HALVINGS = 80;

/**
 * Rounds a curve into a grid, as the proofs of Theorems 3.1 to 3.3 do: amounts go down to the grid, and
 * prices go down until no buyer prefers a cheaper step. The proofs take a fixed discount that is always
 * enough; this takes the least that is, so it keeps their guarantee and loses less.
 */
export function roundInto(grid: Grid, market: Market, offer: Offer): Offer {
  const steps: Step[] = [];
  for (const { upTo } of offer.steps) {
    const amount = grid.amounts.floor(upTo);
    const buyers = market.types.filter((_, type) => offer.amounts[type] === upTo);
    if (amount === undefined || buyers.length === 0) continue;
    const limits = buyers.map(
      ({ value }) => value(amount) - Math.max(0, ...steps.map((s) => value(s.upTo) - s.price)),
    );
    const price = grid.prices.floor(Math.min(...limits));
    // Below the grid's least price the step is dropped, which costs at most that price.
    if (price === undefined) continue;
    if (steps.at(-1)?.upTo === amount) steps.pop();
    steps.push({ upTo: amount, price });
  }
  if (steps.length === 0) steps.push({ upTo: market.size, price: leastPrice(grid) });
  return new Offer(market, stretched(steps, market.size));
}

/** By bisection, because the prices may be too many to list. */
function leastPrice({ prices }: Grid): number {
  let none = 0;
  let some = 1;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (none + some) / 2;
    if (prices.floor(middle) === undefined) none = middle;
    else some = middle;
  }
  return prices.floor(some) ?? 1;
}
