import { showPrice } from '../../market/money.js';
import { valueAt } from '../../market/valuation.js';
import type { Terms } from '../../planning/lists/best-list.js';
import { spreadsOf, type Spec } from '../../protocol/spec.js';
import { InputError } from '../../support/errors.js';
import { grouped, quote } from '../../support/text.js';

/** Finer multiples than this share of the highest price would be lost in rounding. */
const FINEST_PRICE_UNIT = 1e-12;

export interface Rounding {
  /** Prices are multiples of this, in the currency if there is one. */
  readonly roundPrices?: number;
  /** Steps end at multiples of this. The last one always ends at the market's size. */
  readonly roundAmounts?: number;
}

/** What a plan must keep to. Undefined if any curve will do. */
export function termsOf(spec: Spec, rounding: Rounding): Terms | undefined {
  const { margin, tiers, scale = 1, market, prices } = spec;
  const { roundPrices, roundAmounts } = rounding;
  checkRounding(rounding, market.size, scale);
  const top = Math.max(
    ...market.types.map(({ budget, valuation }) => budget * valueAt(valuation, market.size)),
  );
  if (roundPrices !== undefined && roundPrices / scale > top * (1 + FINEST_PRICE_UNIT)) {
    const cure = spec.currency === undefined ? ', or give --currency and --budgets' : '';
    throw new InputError(
      `--round-prices: nobody would pay ${roundPrices}; the highest value is ${showPrice(top, spec)}. Use less${cure}.`,
    );
  }
  if (!(margin ?? tiers ?? roundPrices ?? roundAmounts)) return undefined;
  if (prices.kind !== 'frontier' && !spreadsOf(spec))
    throw new InputError(
      `rounding does not apply to the ${prices.kind} grid. Drop it, or use --prices frontier.`,
    );
  return { margin, tiers, priceUnit: roundPrices && roundPrices / scale, amountUnit: roundAmounts };
}

/** `scale` is about the highest price, in money. */
export function checkRounding({ roundPrices, roundAmounts }: Rounding, size: number, scale: number): void {
  if (
    roundPrices !== undefined &&
    !(Number.isFinite(roundPrices) && roundPrices / scale >= FINEST_PRICE_UNIT)
  )
    throw new InputError(
      `--round-prices: expected a price such as ${scale / 100}, got ${quote(roundPrices)}.`,
    );
  if (
    roundAmounts !== undefined &&
    !(Number.isInteger(roundAmounts) && roundAmounts >= 1 && roundAmounts <= size)
  )
    throw new InputError(
      `--round-amounts: expected a whole number from 1 to ${grouped(size)}, got ${quote(roundAmounts)}.`,
    );
}
