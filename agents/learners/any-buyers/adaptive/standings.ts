import type { Candidate } from '../../../../src/market/offer.js';
import { dot } from '../../../../src/market/weights.js';
import { Leader, undominated } from '../../support/leader.js';

/** What each fixed candidate would have earned so far, against what the seller did. */
export class Standings {
  /** The undominated candidates. */
  candidates: Candidate[] = [];
  /** Per type: the most that she pays any of them. */
  highestPayments: number[] = [];
  /** The types, in the order of those payments. */
  poorestFirst: number[] = [];
  /** Per type: how many came. It is exact for those who were seen, and unbiased for those who were audited. */
  readonly arrivals: Float64Array;
  earned = 0;
  #leader!: Leader;
  /** Per type, among the candidates that she buys. Null if she buys none. */
  #leadersFor: (Leader | null | undefined)[] = [];

  constructor(candidates: readonly Candidate[]) {
    this.arrivals = new Float64Array(candidates[0].payments.length);
    this.choose(candidates);
  }

  choose(candidates: readonly Candidate[]): void {
    this.candidates = undominated(candidates).map((k) => candidates[k]);
    this.highestPayments = candidates[0].payments.map((_, type) =>
      this.candidates.reduce((most, { payments }) => Math.max(most, payments[type]), 0),
    );
    const highest = this.highestPayments;
    this.poorestFirst = [...highest.keys()].sort((a, b) => highest[a] - highest[b]);
    this.#leader = new Leader(this.candidates);
    this.#leadersFor = [];
  }

  /** R_k: the seller's regret to this candidate. */
  regretTo({ payments }: Candidate): number {
    return dot(this.arrivals, payments) - this.earned;
  }

  get best(): Candidate {
    return this.#leader.best(this.arrivals);
  }

  /** The best candidate that this type buys. */
  bestFor(type: number): Candidate | undefined {
    if (this.#leadersFor[type] === undefined) {
      const bought = this.candidates.filter(({ buys }) => buys[type]);
      this.#leadersFor[type] = bought.length > 0 ? new Leader(bought) : null;
    }
    return this.#leadersFor[type]?.best(this.arrivals);
  }

  add(counts: Float64Array, posted: Candidate): void {
    this.earned += dot(counts, posted.payments);
    for (let i = 0; i < counts.length; i++) this.arrivals[i] += counts[i];
  }
}
