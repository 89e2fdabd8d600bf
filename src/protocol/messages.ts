import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';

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

/** The one place that keeps from the seller the type of a buyer who walks away. */
export function feedbackOf({ round, type, step }: Round, names: readonly string[]): Feedback {
  if (!step) return { kind: 'no-sale', round };
  return { kind: 'sale', round, type: names[type], typeIndex: type, amount: step.upTo, payment: step.price };
}
