import { delay, filter, identity, map, mergeMap, of, pipe, tap } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { arrivalsAgent, buyerAgent } from '../../../agents/buyers/buyer.js';
import { sellerAgent } from '../../../agents/seller/seller.js';
import { tableRunner } from '../../../agents/seller/table.js';
import { flatOffer } from '../../../src/market/offer.js';
import { feedbackOf } from '../../../src/protocol/messages.js';
import { StreamExchange } from '../../../src/simulation/stream-exchange.js';
import { marketOf } from '../../support/markets.js';

const offer = flatOffer(marketOf(1, [{ kind: 'table', points: [[1, 0.5]] }]), 0.25);

/** An exchange of honest agents, with operators put after some of them. */
function exchangeWith({ post = identity, arrivals = identity, buyer = identity }, heard = []) {
  const seller = sellerAgent({ post: () => offer, observe: (feedback) => heard.push(feedback) }, tableRunner);
  const agents = {
    seller: { ...seller, post: pipe(seller.post, post) },
    arrivals: pipe(
      arrivalsAgent(() => 0),
      arrivals,
    ),
    buyer: pipe(
      buyerAgent((_round, type, shown) => shown.choiceOf(type)),
      buyer,
    ),
  };
  return new StreamExchange(agents, (round) => feedbackOf(round, ['only']));
}

test('an operator between the agents decides what is booked and what the seller hears', () => {
  const heard = [];
  const exchange = exchangeWith(
    { buyer: map((answer) => (answer.round === 2 ? { ...answer, step: undefined } : answer)) },
    heard,
  );
  expect([1, 2].map((round) => exchange.playRound(round).step)).toEqual([offer.steps[0], undefined]);
  expect(heard).toEqual([
    { kind: 'sale', round: 1, type: 'only', typeIndex: 0, amount: 1, payment: 0.25 },
    { kind: 'no-sale', round: 2 },
  ]);
});

describe.each(['post', 'arrivals', 'buyer'])('after %s', (place) => {
  test.each([
    ['a lost message', filter(() => false), 'gave no answer'],
    ['a delayed message', delay(1), 'gave no answer'],
    ['a doubled message', mergeMap((message) => of(message, message)), 'came twice'],
    ['a message for another round', map((message) => ({ ...message, round: 7 })), 'for round 7'],
    ['a throw', tap(() => JSON.parse('{')), 'JSON'],
  ])('%s fails the round', (_, operator, message) =>
    expect(() => exchangeWith({ [place]: operator }).playRound(1)).toThrow(message),
  );
});
