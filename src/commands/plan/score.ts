import type { Market } from '../../market/market.js';
import { Offer } from '../../market/offer.js';
import type { Step } from '../../market/steps.js';
import { chancesOf, thresholdsOf } from '../../market/varied.js';
import { dot } from '../../market/weights.js';

/** Who buys what from a list, and what that earns per buyer. */
export interface Scored {
  readonly revenue: number;
  readonly types: readonly {
    readonly name: string;
    readonly amount: number;
    readonly payment: number;
    /** Where budgets vary: the share of this type that takes each step of the `priceList`. The rest walk away. */
    readonly chances?: readonly number[];
  }[];
}

export function score(
  market: Market,
  steps: readonly Step[],
  weights: readonly number[],
  spreads: readonly number[] | undefined,
): Scored {
  const { amounts, payments } = new Offer(market, steps);
  const prices = steps.map(({ price }) => price);
  const types = market.types.map(({ name, value }, type) => {
    if (!spreads) return { name, amount: amounts[type], payment: payments[type] };
    const chances = chancesOf(thresholdsOf(value, steps), { shift: 0, spread: spreads[type] });
    return { name, amount: amounts[type], payment: dot(chances, prices), chances };
  });
  return {
    revenue: dot(
      weights,
      types.map(({ payment }) => payment),
    ),
    types,
  };
}
