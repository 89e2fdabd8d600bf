import type { Market } from '../market/market.js';
import type { Arrivals, Behaviour } from '../protocol/agents.js';
import { inRound } from '../protocol/turns.js';
import { codedTurns, type Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { RunError } from '../support/errors.js';
import { Buyers } from './buyers.js';
import { InTurns } from './in-turns.js';

/** The buyers' side of a run from `firstRound` on, whoever comes in each round. */
export class BuyerSide {
  /** The rounds of buyers that a branch has replaced. The arrivals begin with the round after them. */
  readonly skipped: number;
  readonly buyers: Buyers;

  constructor(
    private readonly scenario: Resolved,
    private readonly firstRound = 1,
    onNote?: Reporting['onNote'],
  ) {
    this.skipped = inRound(codedTurns(scenario), firstRound).buyers.after;
    this.buyers = new Buyers(scenario, onNote);
  }

  startArrivals(): Arrivals {
    const arrivals = new InTurns(
      codedTurns(this.scenario),
      ({ buyers }) => buyers.after,
      ({ buyers, code }, streams) => this.buyers.startArrivals({ ...buyers, written: code.buyers }, streams),
    );
    const first = arrivals.agentIn(this.firstRound);
    let round = this.skipped;
    return arrivals.isAlone ? first : () => arrivals.play(++round)();
  }

  /** No branch replaces the behaviour, so it begins with round 1. */
  startBehaviour(market: Market): Behaviour {
    const behaviour = new InTurns(
      codedTurns(this.scenario),
      () => 0,
      ({ code }, streams) => this.buyers.startBehaviour(market, code.behaviour, streams),
    );
    const only = behaviour.agentIn(this.firstRound);
    return behaviour.isAlone
      ? only
      : (round, type, offer, id, offers) => behaviour.play(round)(round, type, offer, id, offers);
  }
}

/** How many of each type come after round `after`, up to round `rounds`. The arrivals must be oblivious. */
export function countArrivals(scenario: Resolved, rounds = scenario.spec.rounds, after = 0): number[] {
  const counts = scenario.spec.market.types.map(() => 0);
  const side = new BuyerSide(scenario, after + 1);
  const arrivals = side.startArrivals();
  let round = side.skipped + 1;
  try {
    for (; round <= after; round++) arrivals();
    for (; round <= rounds; round++) {
      const who = arrivals();
      counts[typeof who === 'number' ? who : who.type]++;
    }
  } catch (error) {
    side.buyers.close();
    throw new RunError(round, error);
  }
  const failure = side.buyers.close();
  if (failure) throw new RunError(rounds, failure);
  return counts;
}
