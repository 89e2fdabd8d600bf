import { typeNames, type MarketSpec } from '../market/market.js';
import type { BeliefsSpec } from '../protocol/spec.js';
import { grouped, quoteAll } from '../support/text.js';
import { resolveMarket, type Surroundings } from './market.js';
import type { BeliefsInput } from './types.js';

/** A believed market takes the true one's size and currency, and its types are put in the true order. */
export async function resolveBeliefs(
  input: BeliefsInput | undefined,
  truth: MarketSpec,
  currency: string | undefined,
  around: Surroundings,
): Promise<BeliefsSpec | undefined> {
  const { fail } = around;
  if (input === undefined || input === 'none') return input;
  if ('error' in input) {
    if (Object.keys(input).length > 1) fail(['beliefs'], 'give either an error or a market. Remove one.');
    return { error: input.error };
  }
  if ((input.size ?? truth.size) !== truth.size)
    fail(
      ['beliefs', 'size'],
      `the market has ${grouped(truth.size)} data points. Give the same, or leave it out.`,
    );
  if ((input.currency ?? currency) !== currency)
    fail(['beliefs', 'currency'], "it is not the market's. Name the currency there, and leave it out here.");
  const { types } = (await resolveMarket({ ...input, size: truth.size, currency }, around, 'beliefs')).market;
  const names = typeNames(truth);
  const ordered = names.flatMap((name) => types.filter((type) => type.name === name));
  if (ordered.length !== names.length || types.length !== names.length) {
    fail(
      ['beliefs'],
      `its types are ${quoteAll(types.map(({ name }) => name))}. Give those of the market: ${quoteAll(names)}.`,
    );
  }
  return { size: truth.size, types: ordered };
}
