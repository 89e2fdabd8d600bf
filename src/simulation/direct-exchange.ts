import type { PlainDecisions } from '../protocol/agents.js';
import { feedbackOf, Round } from '../protocol/messages.js';
import type { Exchange } from './exchange.js';

/** Calls the agents' decisions in turn, without streams or a machine. */
export class DirectExchange implements Exchange {
  constructor(
    private readonly decisions: PlainDecisions,
    private readonly names: readonly string[],
  ) {}

  playRound(round: number): Round {
    const { strategy, arrivals, behaviour } = this.decisions;
    const offer = strategy.post(round);
    const type = arrivals();
    const played = new Round(round, offer, type, behaviour(round, type, offer));
    strategy.observe(feedbackOf(played, this.names));
    return played;
  }
}
