import { map } from 'rxjs';
import type { Arrivals, ArrivalsAgent, Behaviour, BuyerAgent } from '../../src/protocol/agents.js';
import { Arrival, Round } from '../../src/protocol/messages.js';

/** Brings a buyer to each posted curve. */
export function arrivalsAgent(arrivals: Arrivals): ArrivalsAgent {
  return (postings) => postings.pipe(map(({ round, offer }) => new Arrival(round, offer, arrivals())));
}

/** Speaks for each buyer who is shown a curve: she takes one of its steps, or walks away. */
export function buyerAgent(behaviour: Behaviour): BuyerAgent {
  return (arrivals) =>
    arrivals.pipe(
      map(({ round, offer, type }) => new Round(round, offer, type, behaviour(round, type, offer))),
    );
}
