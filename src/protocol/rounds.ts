import type { Offer } from '../market/offer.js';
import type { Offers } from '../market/offers.js';
import type { Step } from '../market/steps.js';
import { plainConstructor } from '../support/plain.js';
import { Answer, type Behaviour, type Person } from './agents.js';
import type { Arrival, Feedback, NoSale, Posting, Round, Sale } from './messages.js';

// The messages of any round: one with rivals, or whose buyer is a person. A round of the paper's model has quicker ones.

export const JointPosting = plainConstructor<Posting, [number, Offers]>(function (round, offers) {
  this.round = round;
  this.offer = offers.all[0];
  this.offers = offers;
});

export const FullArrival = plainConstructor<Arrival, [Posting, number | Person]>(function (
  { round, offer, offers },
  who,
) {
  this.round = round;
  this.offer = offer;
  this.offers = offers;
  this.type = typeof who === 'number' ? who : who.type;
  this.id = typeof who === 'number' ? undefined : who.id;
});

export const FullRound = plainConstructor<Round, [Arrival, Step | Answer | undefined]>(
  function (arrival, given) {
    const answer = given instanceof Answer ? given : undefined;
    this.round = arrival.round;
    this.offer = arrival.offer;
    this.offers = arrival.offers;
    this.type = arrival.type;
    this.id = arrival.id;
    this.as = answer?.as;
    this.seat = answer?.seat;
    this.bought = answer ? answer.step : (given as Step | undefined);
    this.step = answer?.seat ? undefined : this.bought;
  },
);

/** Shows a buyer the cheapest way to each amount, and settles the round by her answer. */
export function answered(arrival: Arrival, behaviour: Behaviour): Round {
  const { round, type, offer, offers, id } = arrival;
  return new FullRound(arrival, behaviour(round, type, offers?.best ?? offer, id, offers));
}

/** What the buyer bought, from whichever seller. */
export function purchaseIn({ bought, step }: Round): Step | undefined {
  return bought ?? step;
}

export function offerAt(seat: number, { offer, offers }: Posting): Offer {
  return offers ? offers.all[seat] : offer;
}

/** Who came, as the arrivals gave her. */
export function buyerIn({ type, id }: Arrival): number | Person {
  return id === undefined ? type : { type, id };
}

export function isSamePlay(one: Round, other: Round): boolean {
  const isSameBuyer = one.type === other.type && one.id === other.id && one.as === other.as;
  return isSameBuyer && one.seat === other.seat && purchaseIn(one) === purchaseIn(other);
}

type Rivals = Feedback['rivals'];

const FullSale = plainConstructor<Sale, [Round, Step, readonly string[], Rivals]>(
  function (played, step, names, rivals) {
    const type = played.as ?? played.type;
    this.kind = 'sale';
    this.round = played.round;
    this.type = names[type];
    this.typeIndex = type;
    this.amount = step.upTo;
    this.payment = step.price;
    if (played.id !== undefined) this.id = played.id;
    if (rivals) this.rivals = rivals;
  },
);

const FullNoSale = plainConstructor<NoSale, [number, Rivals]>(function (round, rivals) {
  this.kind = 'no-sale';
  this.round = round;
  if (rivals) this.rivals = rivals;
});

/** Keeps from a seller whoever did not buy from her, and the true type of a buyer who gave another. */
export function feedbackFor(seat: number, played: Round, names: readonly string[]): Feedback {
  const step = (played.seat ?? 0) === seat ? purchaseIn(played) : undefined;
  const rivals = played.offers?.seenFrom(seat);
  return step ? new FullSale(played, step, names, rivals) : new FullNoSale(played.round, rivals);
}
