import { map, Observable, type Subscriber } from 'rxjs';
import type { Agents } from '../protocol/agents.js';
import type { Round } from '../protocol/messages.js';
import type { Exchange } from './exchange.js';

/**
 * Joins the agents in one stream: the seller's curve meets a buyer, and her answer goes back as feedback.
 * A loop drives the clock, since streams that answered each other without end would overflow the stack.
 */
export class StreamExchange<Heard> implements Exchange {
  #clock!: Subscriber<number>;
  /** The round whose answer is due, or 0 once it has come. */
  #due = 0;
  #answer!: Round;
  /** A throw in an operator travels down the error channel, and is thrown again from here. */
  #failure: { error: unknown } | undefined;

  constructor(
    { seller, arrivals, buyer }: Agents<Heard>,
    /** What the seller may hear of a round. */
    private readonly feedbackOf: (answer: Round) => Heard,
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

  #settle(answer: Round): Heard {
    if (answer.round !== this.#due)
      throw new Error(`an answer for round ${answer.round} came twice, or late`);
    this.#due = 0;
    this.#answer = answer;
    return this.feedbackOf(answer);
  }
}
