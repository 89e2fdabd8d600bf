import type { Domain, Knot } from './domain.js';

/** How much more `envier` values a knot than its `owner` does, at the least. */
export function envy(knot: Knot, envier: number, owner: number): number {
  return knot.low[envier] - knot.high[owner];
}

/** A multiplier on the constraint "`envier` does not prefer what `owner` buys". */
export interface Flow {
  readonly envier: number;
  readonly owner: number;
  readonly size: number;
}

export interface Bound {
  /** No curve that sells each type an amount in her domain earns more. */
  readonly value: number;
  /** For each type and knot, how much lower the bound is if she must be sold that knot. */
  readonly losses: readonly (readonly number[])[];
}

/**
 * The Lagrangian bound, which separates by type. It holds for any non-negative flows whatever, so the
 * planner's proof rests on this function and not on the arithmetic of the simplex method.
 */
export function boundFrom(
  flows: readonly Flow[],
  weights: readonly number[],
  domains: readonly Domain[],
): Bound {
  const surplus = weights.map((weight) => -weight);
  const inflows = weights.map((): Flow[] => []);
  for (const flow of flows) {
    surplus[flow.envier] += flow.size;
    surplus[flow.owner] -= flow.size;
    inflows[flow.owner].push(flow);
  }
  let value = 0;
  const losses = domains.map(({ knots }, owner) => {
    const scores: number[] = [];
    let best = -Infinity;
    for (const knot of knots) {
      let score = weights[owner] * knot.high[owner];
      for (const { envier, size } of inflows[owner]) score -= size * envy(knot, envier, owner);
      scores.push(score);
      if (score > best) best = score;
    }
    // A utility lies in [0, 1], which prices any flow that is out of balance.
    value += best + Math.max(0, surplus[owner]);
    for (let k = 0; k < scores.length; k++) scores[k] = best - scores[k];
    return scores;
  });
  return { value: Number.isNaN(value) ? Infinity : value, losses };
}
