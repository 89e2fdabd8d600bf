import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';

/** The seller's curve for a round. */
export interface Posting {
  readonly round: number;
  readonly offer: Offer;
}

/** A buyer's reply. Only the exchange hears it. */
export interface Answer {
  readonly round: number;
  readonly type: number;
  /** The step that she buys, unless she walks away. */
  readonly step: Step | undefined;
}

/** All that the seller learns from a round. */
export type Feedback =
  | {
      readonly kind: 'sale';
      readonly round: number;
      /** The buyer's type, by name. */
      readonly type: string;
      /** Its position in `market.types`. */
      readonly typeIndex: number;
      readonly amount: number;
      readonly payment: number;
    }
  | { readonly kind: 'no-sale'; readonly round: number };

/** A finished round on the all-seeing stream, which no learner can reach. The rest follows from these three. */
export interface Round {
  readonly round: number;
  readonly offer: Offer;
  readonly type: number;
}
