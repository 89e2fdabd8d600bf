import { undominated } from '../../agents/learners/support/leader.js';
import type { Candidate } from '../../src/market/offer.js';
import { sum } from '../../src/market/weights.js';

/** The bound of docs/background/guarded.md, from its formulas. `values` has what all the data is worth to each type. */
export function guardedBound(
  values: readonly number[],
  candidates: readonly Candidate[],
  rounds: number,
  risk = 0.05,
) {
  const V = Math.max(...values);
  const K = undominated(candidates).length;
  const U = sum(values.map((value) => (value / V) ** 2));
  const L = Math.log(100 * K);
  const eta = Math.min(V / (6 * sum(values)), Math.sqrt(L / ((1 + U) * rounds)));
  const C = Math.log((K + 5 * Math.log(rounds) + 2) / risk);
  return {
    eta,
    bound: V * ((L + 1 + 1.5 * C) / eta + eta * rounds * (2 + 2.5 * U) + 2.5 * Math.sqrt(rounds * C)),
  };
}
