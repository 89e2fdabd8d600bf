import type { BuyerAgent } from '../../src/protocol/agents.js';

/** Answers each posted curve by the purchase rule, which an offer has applied to every type already. */
export function buyerAgent(type: number): BuyerAgent {
  return ({ inbox, answers }) => {
    inbox.listen(({ round, offer }) => {
      answers.send({ round, type, step: offer.choiceOf(type) });
    });
  };
}
