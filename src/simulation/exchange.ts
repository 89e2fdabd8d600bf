import { RunError } from '../support/errors.js';
import { typeNames, type Market } from '../market/market.js';
import type { Arrivals, BuyerAgent, Seller, SellerAgent } from '../protocol/agents.js';
import { Channel } from '../protocol/channel.js';
import type { Answer, Feedback, Posting, Round } from '../protocol/messages.js';

export interface Cast {
  readonly market: Market;
  readonly seller: SellerAgent;
  /** One for each type. */
  readonly buyers: readonly BuyerAgent[];
}

/**
 * Carries messages between the agents, and keeps from the seller the type of a buyer who walks away.
 * A loop drives the rounds: streams that answered each other without end would overflow the stack.
 */
export class Exchange {
  /** Rounds finished so far. */
  played = 0;
  readonly #names: readonly string[];
  readonly #seller: Seller;
  /** One for each type, so that a message costs the same however many types there are. */
  readonly #inboxes: readonly Channel<Posting>[];
  readonly #feedback = new Channel<Feedback>();
  /** The curve that is up, between its posting and the end of the round. */
  #posting: Posting | undefined;
  /** The type whose answer is due, or -1. */
  #asked = -1;

  constructor(
    { market, seller, buyers }: Cast,
    /** The all-seeing stream. */
    private readonly rounds: Channel<Round>,
  ) {
    const [prices, answers] = [new Channel<Posting>(), new Channel<Answer>()];
    this.#names = typeNames(market);
    prices.listen((posting) => this.#onPosting(posting));
    answers.listen((answer) => this.#onAnswer(answer));
    this.#seller = seller({ prices, feedback: this.#feedback });
    this.#inboxes = buyers.map((agent) => {
      const inbox = new Channel<Posting>();
      agent({ inbox, answers });
      return inbox;
    });
  }

  /** Plays up to `count` rounds, fewer if `stop.aborted` turns true. */
  play(arrivals: Arrivals, count: number, stop: { readonly aborted: boolean }): void {
    const last = this.played + count;
    let round = this.played + 1;
    try {
      for (; round <= last && !stop.aborted; round++) {
        this.#seller.open(round);
        const posting = this.#posting;
        if (!posting) throw new Error('the seller posted no curve');
        const type = (this.#asked = arrivals());
        this.#inboxes[type].send(posting);
        if (this.#asked >= 0) throw new Error('the buyer gave no answer');
        this.#seller.close();
        this.#posting = undefined;
        this.played = round;
        this.rounds.send({ round, offer: posting.offer, type });
      }
    } catch (error) {
      throw new RunError(round, error);
    }
  }

  #onPosting(posting: Posting): void {
    if (this.#posting || posting.round !== this.played + 1)
      throw new Error('a curve was posted out of order');
    this.#posting = posting;
  }

  #onAnswer({ round, type, step }: Answer): void {
    if (type !== this.#asked || round !== this.played + 1) throw new Error('a buyer answered out of order');
    this.#asked = -1;
    this.#feedback.send(
      step
        ? {
            kind: 'sale',
            round,
            type: this.#names[type],
            typeIndex: type,
            amount: step.upTo,
            payment: step.price,
          }
        : { kind: 'no-sale', round },
    );
  }
}
