import type { Step } from '../market/steps.js';
import type { Arrival, Id, Round } from '../protocol/messages.js';
import { purchaseIn } from '../protocol/rounds.js';
import type { Seed } from '../protocol/spec.js';
import type { Totals } from './summary.js';

interface ArrivalEvent {
  readonly kind: 'arrival';
  readonly round: number;
  readonly buyer: string;
  readonly type: string;
  /** If she is a person. */
  readonly id?: Id;
}

/** A run as its users see it: `start`, then each seller's `post`, an `arrival` and a `sale` or `no-sale` each round, then `end`. */
export type MarketEvent =
  | {
      readonly kind: 'start';
      readonly name: string;
      readonly size: number;
      readonly types: readonly string[];
      readonly learner: string;
      readonly rounds: number;
      readonly seed: Seed;
      /** With rivals: every seller's name, ours first. */
      readonly sellers?: readonly string[];
    }
  | {
      readonly kind: 'post';
      readonly round: number;
      readonly seller?: string;
      readonly steps: readonly Step[];
    }
  | ArrivalEvent
  | (Omit<ArrivalEvent, 'kind'> & {
      readonly kind: 'sale';
      readonly amount: number;
      readonly payment: number;
      /** With rivals: who sold. */
      readonly seller?: string;
      /** The type that she gave, if it is not her own. */
      readonly as?: string;
    })
  | { readonly kind: 'no-sale'; readonly round: number }
  | ({ readonly kind: 'end' } & Totals);

export interface Names {
  readonly types: readonly string[];
  /** Absent for a lone seller. */
  readonly sellers?: readonly string[];
  readonly identify: (round: number, id?: Id) => string;
}

/** Spells rounds out as events. Live runs and replays share it, which is why their events are the same. */
export function narrator(names: Names, emit: (event: MarketEvent) => void): (round: Round) => void {
  return (played) => {
    const { round, offer, offers } = played;
    if (!offers) emit({ kind: 'post', round, steps: offer.steps });
    else for (const { name, steps } of offers.curves) emit({ kind: 'post', round, seller: name, steps });
    const came = arrivalEvent(played, names);
    const outcome = outcomeEvent(played, came, names);
    emit(came);
    emit(outcome);
  };
}

export function arrivalEvent({ round, type, id }: Arrival, { types, identify }: Names): ArrivalEvent {
  const came = { kind: 'arrival', round, buyer: identify(round, id), type: types[type] } as const;
  return id === undefined ? came : { ...came, id };
}

export function outcomeEvent(
  played: Round,
  { buyer, type }: ArrivalEvent,
  { types, sellers }: Names,
): MarketEvent {
  const { round, id, as, seat } = played;
  const step = purchaseIn(played);
  if (!step) return { kind: 'no-sale', round };
  const sale = { kind: 'sale', round, buyer, type, amount: step.upTo, payment: step.price } as const;
  if (id === undefined && as === undefined && !sellers) return sale;
  return {
    ...sale,
    ...(id !== undefined && { id }),
    ...(sellers && { seller: sellers[seat ?? 0] }),
    ...(as !== undefined && { as: types[as] }),
  };
}
