import type { Domain, Knot } from './domain.js';

/**
 * Envy: how much more `envier` values a knot than its `owner`, the type who is sold it. The envier's utility
 * must exceed the owner's by this much, or she would buy that amount too. Taking her low and the owner's
 * high never overstates it, which keeps the bound true between the knots.
 */
export function envy(knot: Knot, envier: number, owner: number): number {
  return knot.low[envier] - knot.high[owner];
}

/**
 * A multiplier on the constraint "`envier` does not prefer what `owner` buys": the revenue that each unit of
 * that envy costs. It is called a flow because the linear program lets no type send out more as an envier
 * than her weight plus what she takes in as an owner.
 */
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
  const imbalance = weights.map((weight) => -weight);
  const inflows = weights.map((): Flow[] => []);
  for (const flow of flows) {
    imbalance[flow.envier] += flow.size;
    imbalance[flow.owner] -= flow.size;
    inflows[flow.owner].push(flow);
  }
  let value = 0;
  const losses = domains.map(({ knots }, owner) => {
    const scores: number[] = [];
    let best = -Infinity;
    for (const knot of knots) {
      const score = scoreOf(knot, owner, weights[owner], inflows[owner]);
      scores.push(score);
      if (score > best) best = score;
    }
    // A utility lies in [0, 1], which prices any flow that is out of balance.
    value += best + Math.max(0, imbalance[owner]);
    // The scores become losses in place, since this runs for every linear program.
    for (let k = 0; k < scores.length; k++) scores[k] = best - scores[k];
    return scores;
  });
  return { value: Number.isNaN(value) ? Infinity : value, losses };
}

/** A knot's score: its weighted value to the owner, less the cost of the envy that it causes. */
function scoreOf(knot: Knot, owner: number, weight: number, inflows: readonly Flow[]): number {
  let score = weight * knot.high[owner];
  for (const { envier, size } of inflows) score -= size * envy(knot, envier, owner);
  return score;
}
