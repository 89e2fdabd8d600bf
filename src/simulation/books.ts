import type { Round } from '../protocol/messages.js';
import type { Ledger } from './ledger.js';

export type RoundListener = (round: Round) => void;

/** Where every finished round goes, live or replayed: first the ledger, then the log, then whoever watches. */
export class Books {
  /** Set once the run has a log to write to. */
  log: { record(round: Round): void } | undefined;
  readonly #listeners: RoundListener[] = [];

  constructor(readonly ledger: Ledger) {}

  listen(listener: RoundListener): void {
    this.#listeners.push(listener);
  }

  record(round: Round): void {
    this.ledger.record(round);
    this.log?.record(round);
    for (let k = 0; k < this.#listeners.length; k++) this.#listeners[k](round);
  }
}
