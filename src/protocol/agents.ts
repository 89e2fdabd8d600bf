import type { OperatorFunction } from 'rxjs';
import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { Arrival, Feedback, Posting, Round } from './messages.js';

// Each party to the market has a decision, which is a plain call, and an agent, which makes that decision
// on a stream. The stream engines join the agents; the direct engine calls the decisions.

/** The seller's decisions: a learner whose curves have been checked. */
export interface Strategy {
  post(round: number): Offer;
  observe(feedback: Feedback): void;
}

/** Decides who comes next, by her type's position. It is not shown the curve. */
export type Arrivals = () => number;

/** Decides which of the offer's own steps a buyer takes, if any. */
export type Behaviour = (round: number, type: number, offer: Offer) => Step | undefined;

export interface Decisions {
  readonly strategy: Strategy;
  readonly arrivals: Arrivals;
  readonly behaviour: Behaviour;
}

/** The seller listens to two streams: the clock, which gives the number of each round, and her feedback. */
export interface SellerAgent {
  readonly post: OperatorFunction<number, Posting>;
  readonly learn: OperatorFunction<Feedback, void>;
}

export type ArrivalsAgent = OperatorFunction<Posting, Arrival>;
export type BuyerAgent = OperatorFunction<Arrival, Round>;

export interface Agents {
  readonly seller: SellerAgent;
  readonly arrivals: ArrivalsAgent;
  readonly buyer: BuyerAgent;
}
