import { inMoney, priceDecimals, savedDecimals, unitDecimals, type Money } from './money.js';
import { reduceSteps, type Step } from './steps.js';

/** A price this close under a multiple is that multiple. It is well within what buyers take for a tie. */
const NOISE = 1e-14;

/** The largest multiple of `unit` that is not above `price`, and not below 0. */
export function roundedDown(price: number, unit: number): number {
  return Math.max(0, Math.floor((price + NOISE) / unit)) * unit;
}

/**
 * A curve whose prices can be printed in full. Optimal prices stand on the buyers' ties, so plain rounding
 * would lose whole buyers. Here each step is cut by at least as much as the one before, so nobody leaves
 * or takes less, and k steps cost a buyer's payment under k units of the last digit.
 */
export function printableSteps(
  steps: readonly Step[],
  money: Money,
  decimals = savedDecimals(money),
): Step[] {
  const unit = 10 ** -decimals / (money.scale ?? 1);
  let cut = 0;
  return reduceSteps(
    steps.map(({ upTo, price }) => {
      const rounded = roundedDown(price - cut, unit);
      cut = Math.max(cut, price - rounded);
      return { upTo, price: rounded };
    }),
  );
}

/** The same, cut to the decimals that `showPrice` writes. */
export function shownSteps(steps: readonly Step[], money: Money): Step[] {
  return printableSteps(steps, money, priceDecimals(money));
}

/** The decimals that write every price of a list in full, and no fewer than `least`. */
export function listDecimals(priceList: readonly Step[], least: number): number {
  return Math.max(least, ...priceList.map(({ price }) => unitDecimals(price)));
}

/** Without the noise in the prices' last digits, also where there is no currency. */
export function stepsInMoney(steps: readonly Step[], money: Money = {}): Step[] {
  return steps.map(({ upTo, price }) => ({ upTo, price: inMoney(price, money) }));
}

/** What a buyer pays for `amount` points: 0 for none. */
export function priceOf(steps: readonly Step[], amount: number): number {
  return amount > 0 ? (steps.find(({ upTo }) => upTo >= amount)?.price ?? 0) : 0;
}
