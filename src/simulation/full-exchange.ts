import type { Offer } from '../market/offer.js';
import type { Offers } from '../market/offers.js';
import type { Decisions } from '../protocol/agents.js';
import { Posting, type Round } from '../protocol/messages.js';
import { answered, feedbackFor, FullArrival, JointPosting } from '../protocol/rounds.js';
import type { Exchange } from './exchange.js';

/** Calls the agents' decisions in turn, as `DirectExchange` does, for any number of sellers and for persons. */
export class FullDirectExchange implements Exchange {
  readonly #posted: Offer[] = [];

  constructor(
    private readonly decisions: Decisions,
    private readonly names: readonly string[],
    private readonly join: (all: readonly Offer[]) => Offers,
  ) {}

  playRound(round: number): Round {
    const { strategies, arrivals, behaviour } = this.decisions;
    const posted = this.#posted;
    for (let seat = 0; seat < strategies.length; seat++) posted[seat] = strategies[seat].post(round);
    const posting =
      posted.length > 1 ? new JointPosting(round, this.join(posted)) : new Posting(round, posted[0]);
    const played = answered(new FullArrival(posting, arrivals()), behaviour);
    for (let seat = 0; seat < strategies.length; seat++)
      strategies[seat].observe(feedbackFor(seat, played, this.names));
    return played;
  }
}
