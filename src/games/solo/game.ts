import type { Resolved } from '../../scenario/resolve.js';
import { totalsOf, type Benchmark, type Score } from '../../simulation/summary.js';
import { Game, type GameOptions } from '../game.js';
import type { PlannedMarket } from '../planned-market.js';
import { candidateRegret } from './candidate-regret.js';

/** The paper's game: a lone seller, who is measured against the best of all curves. */
export class SoloGame extends Game {
  constructor(scenario: Resolved, planned: PlannedMarket, options: GameOptions) {
    super(scenario, planned, options, []);
  }

  score(known?: Benchmark): Score {
    const { planned } = this;
    const { ledger } = this.books;
    const best = known ?? planned.benchmark(ledger);
    const totals = totalsOf(ledger, best, ledger.rounds === planned.spec.rounds);
    if (!totals.complete) return { best, totals };
    const { candidates } = this.ours;
    return { best, totals, candidateRegret: candidateRegret(candidates, planned, { ledger, best, totals }) };
  }
}
