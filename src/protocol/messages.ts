import type { Offer } from '../market/offer.js';
import type { Offers, PostedCurve } from '../market/offers.js';
import type { Step } from '../market/steps.js';
import { plainConstructor } from '../support/plain.js';

/** What tells one person from another. */
export type Id = string | number;

/** Our seller's curve for a round. */
export interface Posting {
  readonly round: number;
  readonly offer: Offer;
  /** With rivals: everyone's. */
  readonly offers?: Offers;
}

/** A buyer has come, and is shown the curve. */
export interface Arrival extends Posting {
  /** Her type's position. */
  readonly type: number;
  readonly id?: Id;
}

/** A buyer's answer, which settles the round. It is what is booked, and no learner can reach it. */
export interface Round extends Arrival {
  /** The one of `offer.steps` that she buys, unless she walks away or goes to a rival. */
  readonly step: Step | undefined;
  /** With rivals: what she buys from anyone, and that seller's seat. */
  readonly bought?: Step;
  readonly seat?: number;
  /** The type that she gives, if it is not her own. */
  readonly as?: number;
}

interface Heard {
  /** With rivals: their curves in that round. */
  readonly rivals?: readonly PostedCurve[];
}

export interface Sale extends Heard {
  readonly kind: 'sale';
  readonly round: number;
  /** The buyer's type as she gave it, by name. */
  readonly type: string;
  /** Its position in `market.types`. */
  readonly typeIndex: number;
  readonly amount: number;
  readonly payment: number;
  /** If the buyer is a person. */
  readonly id?: Id;
}

/** The buyer walked away, or went to a rival. */
export interface NoSale extends Heard {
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

const PlainSale = plainConstructor<Sale, [number, string, number, Step]>(
  function (round, type, typeIndex, step) {
    this.kind = 'sale';
    this.round = round;
    this.type = type;
    this.typeIndex = typeIndex;
    this.amount = step.upTo;
    this.payment = step.price;
  },
);

const PlainNoSale = plainConstructor<NoSale, [number]>(function (round) {
  this.kind = 'no-sale';
  this.round = round;
});

/** Keeps from a lone seller the type of a buyer who walks away. */
export function feedbackOf({ round, type, step }: Round, names: readonly string[]): Feedback {
  return step ? new PlainSale(round, names[type], type, step) : new PlainNoSale(round);
}
