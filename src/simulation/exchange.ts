import type { Round } from '../protocol/messages.js';

/** Brings the seller and a buyer together, and tells the seller no more than her feedback. */
export interface Exchange {
  /** Plays one round, or throws what went wrong in it. */
  playRound(round: number): Round;
}
