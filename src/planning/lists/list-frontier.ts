import { guaranteedRevenue } from '../../market/guarantee.js';
import type { Market } from '../../market/market.js';
import { flatOffer, flatOffers, Offer } from '../../market/offer.js';
import type { FrontierSearch } from '../frontier.js';
import { optimum } from '../optimum.js';
import { goodList, type Terms } from './best-list.js';

const RESTARTS = 3;

/**
 * The frontier among lists within the terms. A learner ranks candidates by what the types pay as she believes
 * them to be, so a candidate must not show her a payment that the margin could take away.
 */
export function listSearch(market: Market, terms: Terms): FrontierSearch {
  const { margin = 0 } = terms;
  const ones = market.types.map(() => 1);
  const isSure = (offer: Offer) =>
    guaranteedRevenue(market, offer.steps, ones, margin) >= offer.revenue(ones);
  return {
    first: flatOffers(market)
      .map(({ steps }) => flatOffer(market, (1 - margin) * steps[0].price))
      .filter(isSure),
    find(weights, { hint, tolerance, work }) {
      const free = optimum(market, weights, { hint, tolerance, work });
      const starts = [hint.amounts, free.offer.amounts];
      const list = goodList(market, weights, { ...terms, shunsDoubt: true }, starts, {
        work,
        restarts: RESTARTS,
      });
      const found = new Offer(market, list.steps);
      const offer = isSure(found) ? found : hint;
      return { offer, revenue: offer.revenue(weights), work: free.work + list.work };
    },
  };
}
