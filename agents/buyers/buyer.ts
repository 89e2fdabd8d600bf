import { map } from 'rxjs';
import type { Arrivals, ArrivalsAgent, Behaviour, BuyerAgent } from '../../src/protocol/agents.js';

/** Answers each call with the type of the buyer who comes. */
export function arrivalsAgent(arrivals: Arrivals): ArrivalsAgent {
  return (calls) => calls.pipe(map(({ round, last }) => ({ round, type: arrivals(last) })));
}

/** Speaks for each buyer who is shown a curve: she takes one of its steps, or walks away. */
export function buyerAgent(behaviour: Behaviour): BuyerAgent {
  return (showings) =>
    showings.pipe(
      map(({ round, offer, type }) => ({ round, offer, type, step: behaviour(round, type, offer) })),
    );
}
