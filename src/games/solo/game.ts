import type { Resolved } from '../../scenario/resolve.js';
import type { Benchmark, Score } from '../../simulation/summary.js';
import { Game, type GameOptions } from '../game.js';
import type { PlannedMarket } from '../planned-market.js';
import { candidateRegret } from './candidate-regret.js';

/** The paper's game: a lone seller, who is measured against the best of all curves. */
export class SoloGame extends Game {
  constructor(scenario: Resolved, planned: PlannedMarket, options: GameOptions) {
    super(scenario, planned, options, []);
  }

  override score(known?: Benchmark): Score {
    const score = super.score(known);
    if (!score.totals.complete) return score;
    const played = { ...score, ledger: this.books.ledger };
    return { ...score, candidateRegret: candidateRegret(this.ours.candidates, this.planned, played) };
  }
}
