import type { Step } from '../market/steps.js';
import type { Round } from '../protocol/messages.js';
import type { Seed } from '../protocol/spec.js';
import type { Totals } from './summary.js';

/** A run as its users see it: `start`, then `post`, `arrival` and `sale` or `no-sale` each round, then `end`. */
export type MarketEvent =
  | {
      readonly kind: 'start';
      readonly name: string;
      readonly size: number;
      readonly types: readonly string[];
      readonly learner: string;
      readonly rounds: number;
      readonly seed: Seed;
    }
  | { readonly kind: 'post'; readonly round: number; readonly steps: readonly Step[] }
  | { readonly kind: 'arrival'; readonly round: number; readonly buyer: string; readonly type: string }
  | {
      readonly kind: 'sale';
      readonly round: number;
      readonly buyer: string;
      readonly type: string;
      readonly amount: number;
      readonly payment: number;
    }
  | { readonly kind: 'no-sale'; readonly round: number }
  | ({ readonly kind: 'end' } & Totals);

/** Spells rounds out as events. Live runs and replays share it, which is why their events are the same. */
export function narrator(
  names: readonly string[],
  identify: (round: number) => string,
  emit: (event: MarketEvent) => void,
): (round: Round) => void {
  return ({ round, offer, type: position, step }) => {
    const buyer = identify(round);
    const type = names[position];
    emit({ kind: 'post', round, steps: offer.steps });
    emit({ kind: 'arrival', round, buyer, type });
    emit(
      step
        ? { kind: 'sale', round, buyer, type, amount: step.upTo, payment: step.price }
        : { kind: 'no-sale', round },
    );
  };
}
