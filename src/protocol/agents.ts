import type { OperatorFunction } from 'rxjs';
import type { Offer } from '../market/offer.js';
import type { Offers } from '../market/offers.js';
import type { Step } from '../market/steps.js';
import type { Arrival, Feedback, Id, Posting, Round } from './messages.js';

// Each party to the market has a decision, which is a plain call, and an agent, which makes that decision
// on a stream. The stream engines join the agents; the direct engine calls the decisions.

/** The seller's decisions: a learner whose curves have been checked. */
export interface Strategy {
  post(round: number): Offer;
  observe(feedback: Feedback): void;
}

/** A buyer who can be told from the others of her type. */
export class Person {
  constructor(
    readonly type: number,
    readonly id: Id,
  ) {}
}

/** Decides who comes next: a type's position, or a person. It is not shown the curve. */
export type Arrivals = () => number | Person;

/** A step, with more to say: the seat of the seller whose own step it is, or the type that the buyer gives for her own. */
export class Answer {
  constructor(
    readonly step: Step,
    readonly seat: number | undefined,
    readonly as: number | undefined,
  ) {}
}

/** Decides which of the offer's own steps a buyer takes, if any. With rivals, `offer` is the best of all `offers`. */
export type Behaviour = (
  round: number,
  type: number,
  offer: Offer,
  id?: Id,
  offers?: Offers,
) => Step | Answer | undefined;

export interface Decisions {
  /** By seat. */
  readonly strategies: readonly Strategy[];
  readonly arrivals: Arrivals;
  readonly behaviour: Behaviour;
}

/** Those of the paper's model: one seller, and buyers who are only their types. */
export interface PlainDecisions {
  readonly strategy: Strategy;
  readonly arrivals: () => number;
  readonly behaviour: (round: number, type: number, offer: Offer) => Step | undefined;
}

/** The seller listens to two streams: the clock, which gives the number of each round, and her feedback. */
export interface SellerAgent<Heard = Feedback> {
  readonly post: OperatorFunction<number, Posting>;
  readonly learn: OperatorFunction<Heard, unknown>;
}

export type ArrivalsAgent = OperatorFunction<Posting, Arrival>;
export type BuyerAgent = OperatorFunction<Arrival, Round>;

export interface Agents<Heard = Feedback> {
  readonly seller: SellerAgent<Heard>;
  readonly arrivals: ArrivalsAgent;
  readonly buyer: BuyerAgent;
}
