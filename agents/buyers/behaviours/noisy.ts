import type { Offer } from '../../../src/market/offer.js';
import { chooseStep, WALKS_AWAY } from '../../../src/market/purchase.js';
import { describeBehaviour } from '../../../src/protocol/descriptors.js';
import { unit } from '../../../src/protocol/fields.js';

const DEFAULT_SPREAD = 0.01;

/** Every buyer takes exactly one draw, so the buyers of a seed are the same whoever sells. */
export const noisy = describeBehaviour({
  name: 'noisy',
  description:
    "The same rule, with each buyer's valuation multiplied by a draw from 1 - spread to 1 + spread",
  options: { spread: unit.optional().describe(`Default: ${DEFAULT_SPREAD}.`) },
  create({ market, random }, { spread = DEFAULT_SPREAD }) {
    // Valuing a step costs more than a whole round, and most curves are posted many times.
    const known = new WeakMap<Offer, number[][]>();
    function valuesOf(offer: Offer, type: number): number[] {
      const byType = known.get(offer) ?? [];
      if (byType.length === 0) known.set(offer, byType);
      byType[type] ??= offer.steps.map(({ upTo }) => market.types[type].value(upTo));
      return byType[type];
    }

    return (_round, type, offer) => {
      const factor = 1 + spread * (2 * random() - 1);
      const utilities = valuesOf(offer, type).map((value, k) => factor * value - offer.steps[k].price);
      const choice = chooseStep(utilities);
      return choice === WALKS_AWAY ? undefined : offer.steps[choice];
    };
  },
});
