import { map, Subject } from 'rxjs';
import type { Offer } from '../market/offer.js';
import type { Agents } from '../protocol/agents.js';
import {
  feedbackOf,
  type Arrival,
  type Call,
  type Feedback,
  type Opening,
  type Posting,
  type Round,
  type Showing,
} from '../protocol/messages.js';
import type { Exchange } from './exchange.js';

/** Who speaks in a round, in order. */
const SPEAKERS = ['the seller', 'the arrivals', 'the buyer'];
const SELLER = 0;
const ARRIVALS = 1;
const BUYER = 2;
const NOBODY = 3;

/**
 * Joins the agents in one stream, from the seller's inbox to the buyer's answer, and passes on to each only
 * what it may know. The caller's loop is the clock, since streams that answered each other without end
 * would overflow the stack.
 */
export class StreamExchange implements Exchange {
  readonly #sellerInbox = new Subject<Opening | Feedback>();
  #round = 0;
  /** Whose turn it is to speak. */
  #turn = NOBODY;
  #last: Round | undefined;
  #offer!: Offer;
  #answer!: Round;
  /** A throw in an operator travels down the error channel, and is thrown again from here. */
  #failure: { error: unknown } | undefined;

  constructor(
    { seller, arrivals, buyer }: Agents,
    private readonly names: readonly string[],
  ) {
    this.#sellerInbox
      .pipe(
        seller,
        map((posting) => this.#callBuyer(posting)),
        arrivals,
        map((arrival) => this.#showCurve(arrival)),
        buyer,
        map((answer) => this.#accept(answer)),
      )
      .subscribe({ error: (error) => (this.#failure = { error }) });
  }

  playRound(round: number, last: Round | undefined): Round {
    this.#round = round;
    this.#last = last;
    this.#turn = SELLER;
    this.#tellSeller({ kind: 'open', round });
    if (this.#turn !== NOBODY) throw new Error(`${SPEAKERS[this.#turn]} gave no answer`);
    this.#tellSeller(feedbackOf(this.#answer, this.names));
    return this.#answer;
  }

  #tellSeller(message: Opening | Feedback): void {
    this.#sellerInbox.next(message);
    if (this.#failure) throw this.#failure.error;
  }

  #callBuyer({ round, offer }: Posting): Call {
    this.#takeTurn(SELLER, round);
    this.#offer = offer;
    return { round, last: this.#last };
  }

  #showCurve({ round, type }: Arrival): Showing {
    this.#takeTurn(ARRIVALS, round);
    return { round, offer: this.#offer, type };
  }

  #accept(answer: Round): void {
    this.#takeTurn(BUYER, answer.round);
    this.#answer = answer;
  }

  #takeTurn(speaker: number, round: number): void {
    if (round !== this.#round) throw new Error(`${SPEAKERS[speaker]} answered for round ${round}`);
    if (speaker !== this.#turn) throw new Error(`${SPEAKERS[speaker]} answered twice, or too late`);
    this.#turn++;
  }
}
