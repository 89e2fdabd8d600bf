import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import { plainConstructor } from '../support/plain.js';

/** The seller's curve for a round. */
export interface Posting {
  readonly round: number;
  readonly offer: Offer;
}

/** A buyer has come, and is shown the curve. */
export interface Arrival extends Posting {
  /** Her type's position. */
  readonly type: number;
}

/** A buyer's answer, which settles the round. It is what is booked, and no learner can reach it. */
export interface Round extends Arrival {
  /** The one of `offer.steps` that she buys, unless she walks away. */
  readonly step: Step | undefined;
}

interface Sale {
  readonly kind: 'sale';
  readonly round: number;
  /** The buyer's type, by name. */
  readonly type: string;
  /** Its position in `market.types`. */
  readonly typeIndex: number;
  readonly amount: number;
  readonly payment: number;
}

interface NoSale {
  readonly kind: 'no-sale';
  readonly round: number;
}

/** All that the seller learns from a round. */
export type Feedback = Sale | NoSale;

export const Posting = plainConstructor<Posting, [number, Offer]>(function (round, offer) {
  this.round = round;
  this.offer = offer;
});

export const Arrival = plainConstructor<Arrival, [number, Offer, number]>(function (round, offer, type) {
  this.round = round;
  this.offer = offer;
  this.type = type;
});

export const Round = plainConstructor<Round, [number, Offer, number, Step | undefined]>(
  function (round, offer, type, step) {
    this.round = round;
    this.offer = offer;
    this.type = type;
    this.step = step;
  },
);

const Sale = plainConstructor<Sale, [number, string, number, Step]>(function (round, type, typeIndex, step) {
  this.kind = 'sale';
  this.round = round;
  this.type = type;
  this.typeIndex = typeIndex;
  this.amount = step.upTo;
  this.payment = step.price;
});

const NoSale = plainConstructor<NoSale, [number]>(function (round) {
  this.kind = 'no-sale';
  this.round = round;
});

/** The one place that keeps from the seller the type of a buyer who walks away. */
export function feedbackOf({ round, type, step }: Round, names: readonly string[]): Feedback {
  return step ? new Sale(round, names[type], type, step) : new NoSale(round);
}
