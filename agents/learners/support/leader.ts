import type { Candidate } from '../../../src/market/offer.js';
import { sum } from '../../../src/market/weights.js';

/**
 * The candidates that no other beats or equals in every payment and in `bonus`, in their first order.
 * The rest can never be alone in the lead, whatever the weights.
 */
export function undominated(candidates: readonly Candidate[], bonus?: readonly number[]): number[] {
  const rows = candidates.map(({ payments }, k) => [...payments, bonus?.[k] ?? 0]);
  const totals = rows.map(sum);
  const front: number[] = [];
  // Only a row with as high a total can dominate another, so one pass in this order is enough.
  const byTotal = [...rows.keys()].sort((a, b) => totals[b] - totals[a] || a - b);
  for (const k of byTotal) {
    const row = rows[k];
    const at = front.findIndex((other) => rows[other].every((value, i) => value >= row[i]));
    if (at < 0) {
      front.push(k);
    } else {
      // A row that dominated one tends to dominate the next, so it moves halfway up the list.
      const halfway = at >> 1;
      [front[halfway], front[at]] = [front[at], front[halfway]];
    }
  }
  return front.sort((a, b) => a - b);
}

/** Covers rounding in the scores, relative to their size. */
const MARGIN = 1e-12;
/** Covers rounding in the distances. Too short a reach only costs a score; too long a one misses a leader. */
const DISTANCE_MARGIN = 1e-6;
/** A survey also measures distances and sorts, so it costs about this many scores for each candidate. */
const SURVEY_COST = 16;

/**
 * The exact argmax of weights . payments + bonus (the first, on a tie) for weights that move slowly.
 *
 * A survey scores every candidate. One that trails the leader by `gap`, with payments `distance` from
 * the leader's in the 1-norm, cannot catch up until some weight has moved by gap / distance: its reach.
 * Later calls score only the rivals within reach, and survey again once that has cost as much as a survey.
 */
export class Leader {
  readonly #candidates: readonly Candidate[];
  readonly #payments: Float64Array;
  readonly #bonus: Float64Array;
  /** The weights at the last survey. */
  readonly #surveyed: Float64Array;
  /** Candidates by rising reach; the leader of the last survey is among the first. */
  readonly #order: number[];
  readonly #reach: Float64Array;
  /** Scores worked out since the last survey. */
  #spent = Infinity;

  constructor(candidates: readonly Candidate[], bonus?: readonly number[]) {
    const kept = undominated(candidates, bonus);
    this.#candidates = kept.map((k) => candidates[k]);
    this.#payments = Float64Array.from(this.#candidates.flatMap(({ payments }) => payments));
    this.#bonus = Float64Array.from(kept, (k) => bonus?.[k] ?? 0);
    this.#surveyed = new Float64Array(candidates[0].payments.length);
    this.#order = [...kept.keys()];
    this.#reach = new Float64Array(kept.length);
  }

  best(weights: Float64Array): Candidate {
    const order = this.#order;
    const reach = this.#reach;
    const surveyed = this.#surveyed;
    if (this.#spent > SURVEY_COST * order.length) this.#survey(weights);
    let moved = 0;
    for (let i = 0; i < weights.length; i++) moved = Math.max(moved, Math.abs(weights[i] - surveyed[i]));
    let count = 1;
    while (count < order.length && reach[order[count]] <= moved) count++;
    if (count === 1) return this.#candidates[order[0]];
    this.#spent += count;
    return this.#candidates[this.#bestOfFirst(count, weights)];
  }

  #score(k: number, weights: Float64Array): number {
    const start = k * weights.length;
    let score = 0;
    for (let i = 0; i < weights.length; i++) score += weights[i] * this.#payments[start + i];
    return score + this.#bonus[k];
  }

  #bestOfFirst(count: number, weights: Float64Array): number {
    let best = 0;
    let highest = -Infinity;
    for (let at = 0; at < count; at++) {
      const k = this.#order[at];
      const score = this.#score(k, weights);
      if (score > highest || (score === highest && k < best)) {
        best = k;
        highest = score;
      }
    }
    return best;
  }

  /** Never 0, since a gap is divided by it. */
  #distance(a: number, b: number): number {
    const payments = this.#payments;
    const types = this.#surveyed.length;
    let distance = MARGIN;
    for (let i = 0; i < types; i++) distance += Math.abs(payments[a * types + i] - payments[b * types + i]);
    return distance;
  }

  #survey(weights: Float64Array): void {
    const reach = this.#reach;
    const leader = this.#bestOfFirst(reach.length, weights);
    const highest = this.#score(leader, weights);
    for (let k = 0; k < reach.length; k++) {
      const gap = highest * (1 - MARGIN) - this.#score(k, weights);
      reach[k] = gap / (this.#distance(k, leader) * (1 + DISTANCE_MARGIN));
    }
    this.#order.sort((a, b) => reach[a] - reach[b]);
    this.#surveyed.set(weights);
    this.#spent = 0;
  }
}
