import type { Candidate } from '../../../../src/market/offer.js';
import { dot } from '../../../../src/market/weights.js';
import type { Random } from '../../../../src/support/random.js';
import type { Standings } from './standings.js';

/** In units of sqrt(T ln K): the regret to a candidate from which it has weight, and the forecast's first weight. */
const ALLOWANCE = 0.4;
const HEAD_START = 0.2;

/**
 * Regret matching (Hart and Mas-Colell, 2000) between the forecast and the fixed candidates, against buyers who
 * mislead the forecast. Each has as weight the seller's regret to it: the forecast with a head start, and a
 * candidate less an allowance.
 */
export class Safeguard {
  forecastWeight: number;
  readonly #allowance: number;
  readonly #headStart: number;

  constructor(
    private readonly standings: Standings,
    rounds: number,
  ) {
    const unit = Math.sqrt(rounds * Math.log(Math.max(2, standings.candidates.length)));
    this.#allowance = ALLOWANCE * unit;
    this.#headStart = HEAD_START * unit;
    this.forecastWeight = this.#headStart;
  }

  /** Whether any candidate has weight. */
  get isActive(): boolean {
    return this.#weightOf(this.standings.best) > 0;
  }

  /** The forecast's curve or a candidate, each with a chance in proportion to its weight. */
  draw(advised: Candidate, random: Random): Candidate {
    const { candidates } = this.standings;
    const weights = candidates.map((candidate) => this.#weightOf(candidate));
    let left = random() * weights.reduce((total, weight) => total + weight, this.forecastWeight);
    for (let k = 0; k < candidates.length; k++) {
      left -= weights[k];
      if (left < 0) return candidates[k];
    }
    return advised;
  }

  add(counts: Float64Array, advised: Candidate, posted: Candidate): void {
    if (advised === posted) return;
    const regret = dot(counts, advised.payments) - dot(counts, posted.payments);
    // One audit can move the estimate far, and must not buy a bad forecast many rounds.
    this.forecastWeight = Math.min(this.#headStart, Math.max(0, this.forecastWeight + regret));
  }

  #weightOf(candidate: Candidate): number {
    return Math.max(0, this.standings.regretTo(candidate) - this.#allowance);
  }
}
