import type { Channel } from './channel.js';
import type { Answer, Feedback, Posting } from './messages.js';

export interface Seller {
  /** Posts this round's curve on the price stream. */
  open(round: number): void;
  /** Learns from the feedback that came since `open`. */
  close(): void;
}

export type SellerAgent = (streams: { prices: Channel<Posting>; feedback: Channel<Feedback> }) => Seller;

/** Speaks for all buyers of one type. */
export type BuyerAgent = (streams: { inbox: Channel<Posting>; answers: Channel<Answer> }) => void;

/** Names the next buyer's type, by position. It is told nothing, which is what makes it oblivious. */
export type Arrivals = () => number;

export interface AdversaryContext {
  /** The names of the market's types. */
  readonly types: readonly string[];
  /** How many buyers are needed: the run's rounds, or the phase's. */
  readonly rounds: number;
  /** Uniform on [0, 1), from the run's seed. */
  readonly random: () => number;
}

/** A generator function that yields one type name per round. */
export type Adversary = (context: AdversaryContext) => Iterable<string>;
