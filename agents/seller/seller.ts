import type { Offer } from '../../src/market/offer.js';
import type { SellerAgent } from '../../src/protocol/agents.js';
import type { Feedback } from '../../src/protocol/messages.js';
import type { Engine } from './engines.js';

/** A learner whose curves have been checked. */
export interface Strategy {
  post(round: number): Offer;
  observe(feedback: Feedback): void;
}

/** Connects a strategy to the market's streams, through the post, observe, update machine. */
export function sellerAgent(strategy: Strategy, engine: Engine): SellerAgent {
  return ({ prices, feedback }) => {
    let round = 0;
    let heard: Feedback;
    const machine = engine({
      post: () => prices.send({ round, offer: strategy.post(round) }),
      observe(message) {
        if (message.round !== round)
          throw new Error(`the seller got feedback for round ${message.round} out of order`);
        heard = message;
      },
      update: () => strategy.observe(heard),
    });
    feedback.listen(machine.observe);
    return {
      open(next) {
        round = next;
        machine.post();
      },
      close: machine.update,
    };
  };
}
