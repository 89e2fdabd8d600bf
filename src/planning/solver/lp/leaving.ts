import { envy } from '../flows.js';
import type { Basis, Variable } from './basis.js';

/** A violation up to this is rounding noise. It is a tenth of the gap at which a search stops by default. */
const FEASIBLE = 1e-10;

/**
 * Chooses what a pivot repairs: a negative variable, a share of a banned knot, or a broken envy constraint.
 * It takes the steepest: the largest violation for the length of its row of the inverse.
 */
export class SteepestEdge {
  readonly #basis: Basis;
  /** At owner * types + envier: her expected envy of the owner's lottery. */
  readonly #envies: Float64Array;
  readonly #utilities: Float64Array;
  readonly #slackRow: Float64Array;
  /** The highest squared slope so far in this choice. */
  #steepest = 0;

  constructor(basis: Basis) {
    this.#basis = basis;
    this.#envies = new Float64Array(basis.weights.length ** 2);
    this.#utilities = new Float64Array(basis.weights.length);
    this.#slackRow = new Float64Array(basis.inverse.stride);
  }

  /** The position in the basis that must leave, or nothing if the basis is optimal. */
  chooseLeaving(banned: readonly Variable[]): number | undefined {
    this.#steepest = 0;
    const position = this.#steepestVariable(banned);
    if (this.#basis.isFull) return position;
    this.#measureEnvies();
    return this.#addSteeperConstraint() ?? position;
  }

  #steepestVariable(banned: readonly Variable[]): number | undefined {
    const { variables, values } = this.#basis;
    const { cells, stride, size } = this.#basis.inverse;
    let position: number | undefined;
    for (let r = 0; r < size; r++) {
      const value = values[r];
      const isViolated = value < -FEASIBLE || (value > FEASIBLE && banned.includes(variables[r]));
      if (!isViolated) continue;
      const slope = (value * value) / squaredLength(cells, r * stride, size);
      if (slope > this.#steepest) {
        this.#steepest = slope;
        position = r;
      }
    }
    return position;
  }

  /** Reads the envies and utilities off the basis. */
  #measureEnvies(): void {
    const { variables, values, enviers, owners } = this.#basis;
    const types = this.#utilities.length;
    const envies = this.#envies.fill(0);
    const utilities = this.#utilities.fill(0);
    for (let r = 0; r < variables.length; r++) {
      const { type, knot } = variables[r];
      const value = values[r];
      if (knot) {
        for (let envier = 0; envier < types; envier++) {
          envies[type * types + envier] += value * envy(knot, envier, type);
        }
      } else {
        utilities[type] = value;
      }
    }
    // A constraint that is held already must not be added twice.
    for (let c = types; c < owners.length; c++) envies[owners[c] * types + enviers[c]] = -Infinity;
  }

  /** Adds the steepest broken constraint, if it beats every variable, and returns its slack's position. */
  #addSteeperConstraint(): number | undefined {
    const basis = this.#basis;
    let chosen: { envier: number; owner: number } | undefined;
    for (let owner = 0; owner < basis.weights.length; owner++) {
      // Only the worst envier of each owner gets a row: the row is the dear part.
      const envier = this.#worstEnvier(owner);
      if (envier === undefined) continue;
      const violation = this.#violation(envier, owner);
      // A slack's row is at least 1 long, so the slope cannot exceed this.
      if (violation * violation <= this.#steepest) continue;
      basis.slackRow(envier, owner, this.#slackRow);
      const slope = (violation * violation) / (1 + squaredLength(this.#slackRow, 0, basis.inverse.size));
      if (slope > this.#steepest) {
        this.#steepest = slope;
        chosen = { envier, owner };
      }
    }
    if (!chosen) return undefined;
    const { envier, owner } = chosen;
    basis.slackRow(envier, owner, this.#slackRow);
    return basis.addConstraint(envier, owner, this.#slackRow, -this.#violation(envier, owner));
  }

  #worstEnvier(owner: number): number | undefined {
    let worst: number | undefined;
    let most = FEASIBLE;
    for (let envier = 0; envier < this.#utilities.length; envier++) {
      const violation = this.#violation(envier, owner);
      if (violation > most && envier !== owner) {
        worst = envier;
        most = violation;
      }
    }
    return worst;
  }

  /** What `envier` would gain by taking the owner's purchase in place of her own. */
  #violation(envier: number, owner: number): number {
    const utilities = this.#utilities;
    return this.#envies[owner * utilities.length + envier] + utilities[owner] - utilities[envier];
  }
}

function squaredLength(cells: Float64Array, start: number, count: number): number {
  let total = 0;
  for (let k = start; k < start + count; k++) total += cells[k] * cells[k];
  return total;
}
