import { Offer } from '../../market/offer.js';
import { normalised } from '../../market/weights.js';
import { fixedMix } from '../../protocol/spec.js';
import type { Ledger } from '../../simulation/ledger.js';
import type { Benchmark, Totals } from '../../simulation/summary.js';
import type { CandidateHistory } from '../candidate-lists.js';
import type { PlannedMarket } from '../planned-market.js';

/** The candidates' cost is stated from this share of the regret on, unless it is below one buyer's highest payment. */
const REAL_SHARE = 0.1;
const LEAST_COST = 1;
const ROUNDING = 1e-6;

/**
 * The regret that no choice among the candidates would have avoided: in each round, what the best one at
 * hand earns less than the benchmark's curve from the run's mix. Undefined unless it is a real share.
 */
export function candidateRegret(
  history: CandidateHistory,
  { spec, market, earnings }: PlannedMarket,
  accounts: { ledger: Ledger; best: Benchmark; totals: Totals },
): number | undefined {
  const { rounds, regret, expectedRegret } = accounts.totals;
  const weights = fixedMix(spec) ?? normalised(accounts.ledger.arrivals);
  const optimum = earnings(accounts.best.offer, weights);
  let earned = 0;
  let cost = 0;
  history.forEach(({ round, offer }, k) => {
    // A seller with beliefs has valued her candidates in another market.
    const real = Offer.isFor(market, offer) ? offer : new Offer(market, (offer as Offer).steps);
    earned = Math.max(earned, earnings(real, weights));
    cost += Math.max(0, optimum - earned) * ((history.at(k + 1)?.round ?? rounds + 1) - round);
  });
  // Only a learner that also posts curves of its own can lose less than its candidates would.
  const isAvoided = expectedRegret !== undefined && cost > expectedRegret * (1 + ROUNDING);
  return !isAvoided && cost >= Math.max(LEAST_COST, REAL_SHARE * Math.abs(expectedRegret ?? regret))
    ? cost
    : undefined;
}
