import type { Market } from '../../../src/market/market.js';
import type { Offer } from '../../../src/market/offer.js';
import { chooseStep, WALKS_AWAY } from '../../../src/market/purchase.js';
import type { Behaviour } from '../../../src/protocol/agents.js';

/** The purchase rule, with each buyer's valuation times a factor. It is drawn whatever the curve, so a seed's buyers are the same whoever sells. */
export function byFactor(market: Market, drawFactor: (type: number) => number): Behaviour {
  // Valuing a step costs more than a whole round, and most curves are posted many times.
  const known = new WeakMap<Offer, number[][]>();
  function valuesOf(offer: Offer, type: number): number[] {
    const byType = known.get(offer) ?? [];
    if (byType.length === 0) known.set(offer, byType);
    byType[type] ??= offer.steps.map(({ upTo }) => market.types[type].value(upTo));
    return byType[type];
  }

  return (_round, type, offer) => {
    const factor = drawFactor(type);
    const utilities = valuesOf(offer, type).map((value, k) => factor * value - offer.steps[k].price);
    const choice = chooseStep(utilities);
    return choice === WALKS_AWAY ? undefined : offer.steps[choice];
  };
}
