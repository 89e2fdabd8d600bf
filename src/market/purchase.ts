/** Optimal prices sit exactly on ties, so utilities this close count as equal. */
export const TIE = 1e-12;

export const WALKS_AWAY = -1;

/**
 * The purchase rule (eq. 1), for buyers, planner and learners alike. Given her utility for each step, in
 * order of amount, she takes the best, the largest on a tie, or walks away if all are negative.
 */
export function chooseStep(utilities: ArrayLike<number>, steps = utilities.length): number {
  let best = 0;
  for (let k = 0; k < steps; k++) if (utilities[k] > best) best = utilities[k];
  for (let k = steps - 1; k >= 0; k--) if (utilities[k] >= best - TIE) return k;
  return WALKS_AWAY;
}
