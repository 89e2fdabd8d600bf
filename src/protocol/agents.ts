import type { OperatorFunction } from 'rxjs';
import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { Arrival, Call, Feedback, Opening, Posting, Round, Showing } from './messages.js';

// Each party to the market has a decision, which is a plain call, and an agent, which makes that decision
// on a stream. The stream engines join the agents; the direct engine calls the decisions.

/** The seller's decisions: a learner whose curves have been checked. */
export interface Strategy {
  post(round: number): Offer;
  observe(feedback: Feedback): void;
}

/** Decides who comes next, by her type's position. Oblivious arrivals ignore the round before. */
export type Arrivals = (last?: Round) => number;

/** Decides which of the offer's own steps a buyer takes, if any. */
export type Behaviour = (round: number, type: number, offer: Offer) => Step | undefined;

export interface Decisions {
  readonly strategy: Strategy;
  readonly arrivals: Arrivals;
  readonly behaviour: Behaviour;
}

export type SellerAgent = OperatorFunction<Opening | Feedback, Posting>;
export type ArrivalsAgent = OperatorFunction<Call, Arrival>;
export type BuyerAgent = OperatorFunction<Showing, Round>;

export interface Agents {
  readonly seller: SellerAgent;
  readonly arrivals: ArrivalsAgent;
  readonly buyer: BuyerAgent;
}
