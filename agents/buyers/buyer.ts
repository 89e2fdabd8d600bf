import { map } from 'rxjs';
import type {
  Arrivals,
  ArrivalsAgent,
  Behaviour,
  BuyerAgent,
  PlainDecisions,
} from '../../src/protocol/agents.js';
import { Arrival, Round } from '../../src/protocol/messages.js';
import { answered, FullArrival } from '../../src/protocol/rounds.js';

/** Brings a buyer to each posted curve. */
export function arrivalsAgent(arrivals: PlainDecisions['arrivals']): ArrivalsAgent {
  return (postings) => postings.pipe(map(({ round, offer }) => new Arrival(round, offer, arrivals())));
}

/** Speaks for each buyer who is shown a curve: she takes one of its steps, or walks away. */
export function buyerAgent(behaviour: PlainDecisions['behaviour']): BuyerAgent {
  return (arrivals) =>
    arrivals.pipe(
      map(({ round, offer, type }) => new Round(round, offer, type, behaviour(round, type, offer))),
    );
}

/** The same two agents for buyers who may be persons, and who may choose among sellers. */
export function fullBuyers(
  arrivals: Arrivals,
  behaviour: Behaviour,
): { arrivals: ArrivalsAgent; buyer: BuyerAgent } {
  return {
    arrivals: map((posting) => new FullArrival(posting, arrivals())),
    buyer: map((arrival) => answered(arrival, behaviour)),
  };
}
