import { map, Observable, type Subscriber } from 'rxjs';
import type { Agents } from '../protocol/agents.js';
import { feedbackOf, type Feedback, type Round } from '../protocol/messages.js';
import type { Exchange } from './exchange.js';

/**
 * Joins the agents in one stream: the seller's curve meets a buyer, and her answer goes back as feedback.
 * A loop drives the clock, since streams that answered each other without end would overflow the stack.
 */
export class StreamExchange implements Exchange {
  #clock!: Subscriber<number>;
  /** The round whose answer is due, or 0 once it has come. */
  #due = 0;
  #answer!: Round;
  /** A throw in an operator travels down the error channel, and is thrown again from here. */
  #failure: { error: unknown } | undefined;

  constructor(
    { seller, arrivals, buyer }: Agents,
    private readonly names: readonly string[],
  ) {
    new Observable<number>((subscriber) => void (this.#clock = subscriber))
      .pipe(
        seller.post,
        arrivals,
        buyer,
        map((answer) => this.#settle(answer)),
        seller.learn,
      )
      .subscribe({ error: (error) => (this.#failure = { error }) });
  }

  playRound(round: number): Round {
    this.#due = round;
    this.#clock.next(round);
    if (this.#failure) throw this.#failure.error;
    if (this.#due === round) throw new Error('an agent gave no answer');
    return this.#answer;
  }

  #settle(answer: Round): Feedback {
    if (answer.round !== this.#due)
      throw new Error(`an answer for round ${answer.round} came twice, or late`);
    this.#due = 0;
    this.#answer = answer;
    return feedbackOf(answer, this.names);
  }
}
