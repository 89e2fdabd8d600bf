import { Basis, type Variable } from './basis.js';
import type { Domain } from '../domain.js';
import { envy } from '../flows.js';

const FEASIBLE = 1e-10;
const SMALLEST_PIVOT = 1e-9;
/** Added to every reduced cost in the ratio test, so that near-ties go to the larger pivot. */
const LEEWAY = 1e-12;

/**
 * The dual simplex method on a `Basis`. Narrowing a domain keeps the duals feasible, so a child node
 * starts from its parent's basis and takes a few pivots.
 */
export class Simplex {
  readonly basis: Basis;
  /** Arithmetic done so far, roughly in multiplications: the repeatable stand-in for time. */
  work = 0;
  readonly #row: Float64Array;
  readonly #trial: Float64Array;
  readonly #excess: Float64Array;
  readonly #utilities: Float64Array;
  readonly #held: Int32Array;

  constructor(weights: readonly number[]) {
    this.basis = new Basis(weights);
    const { stride } = this.basis.inverse;
    this.#row = new Float64Array(stride);
    this.#trial = new Float64Array(stride);
    this.#held = new Int32Array(stride);
    this.#excess = new Float64Array(weights.length ** 2);
    this.#utilities = new Float64Array(weights.length);
  }

  /** Pivots until the basis is optimal, its value is below `cutoff`, or `pivots` are spent. */
  solve(domains: readonly Domain[], cutoff: number, pivots: number): void {
    const { basis } = this;
    // A knot that is no longer in its domain has to be driven to zero.
    const banned = basis.variables.filter(({ type, knot }) => knot && !domains[type].knots.includes(knot));
    for (let spent = 0; spent < pivots && basis.objective() > cutoff; spent++) {
      const before = basis.inverse.size;
      const leaving = this.#chooseLeaving(banned);
      if (leaving < 0) return;
      const { cells, stride, size } = basis.inverse;
      const sign = basis.values[leaving] < 0 ? 1 : -1;
      for (let c = 0; c < size; c++) this.#row[c] = sign * cells[leaving * stride + c];
      const { entering, step } = this.#chooseEntering(domains);
      // With no limit on the step the domains are infeasible: go far enough for the flows to show it.
      const taken = entering === undefined ? 2 / Math.abs(basis.values[leaving]) : step;
      for (let c = 0; c < size; c++) basis.duals[c] += taken * this.#row[c];
      this.work += 2 * before * before + 400;
      if (entering === undefined) return;
      basis.exchange(leaving, entering);
    }
  }

  /** Dual steepest edge, over basic variables out of bounds and envy constraints that are broken. */
  #chooseLeaving(banned: readonly Variable[]): number {
    const { basis } = this;
    const { cells, stride, size } = basis.inverse;
    const m = basis.weights.length;
    const excess = this.#excess.fill(0);
    const utilities = this.#utilities.fill(0);
    let [leaving, steepest] = [-1, 0];
    for (let r = 0; r < size; r++) {
      const variable = basis.variables[r];
      const { type, knot } = variable;
      const value = basis.values[r];
      if (knot) for (let i = 0; i < m; i++) excess[type * m + i] += value * envy(knot, i, type);
      else utilities[type] = value;
      if (value < -FEASIBLE || (value > FEASIBLE && banned.includes(variable))) {
        const slope = (value * value) / squaredLength(cells, r * stride, size);
        if (slope > steepest) [leaving, steepest] = [r, slope];
      }
    }
    if (basis.isFull) return leaving;
    for (let c = m; c < size; c++) excess[basis.owners[c] * m + basis.enviers[c]] = -Infinity;
    let [envier, owner, broken] = [-1, -1, 0];
    for (let j = 0; j < m; j++) {
      // Only the worst envier of each owner is measured: measuring is the dear part.
      let [worst, most] = [-1, FEASIBLE];
      for (let i = 0; i < m; i++) {
        const by = excess[j * m + i] + utilities[j] - utilities[i];
        if (by > most && i !== j) [worst, most] = [i, by];
      }
      if (most * most <= steepest || worst < 0) continue;
      basis.slackRow(worst, j, this.#trial);
      const slope = (most * most) / (1 + squaredLength(this.#trial, 0, size));
      if (slope > steepest) [envier, owner, broken, steepest] = [worst, j, most, slope];
    }
    if (envier < 0) return leaving;
    basis.slackRow(envier, owner, this.#trial);
    return basis.addConstraint(envier, owner, this.#trial, -broken);
  }

  /** The ratio test: how far the duals can move along the row before a reduced cost changes sign. */
  #chooseEntering(domains: readonly Domain[]): { entering: Variable | number | undefined; step: number } {
    const { duals, enviers, owners, weights } = this.basis;
    const [row, held, m, size] = [this.#row, this.#held, weights.length, owners.length];
    let entering: Variable | number | undefined;
    let [least, step] = [Infinity, 0];
    for (let c = m; c < size; c++) {
      const cost = Math.max(0, duals[c]);
      if (row[c] < -SMALLEST_PIVOT && cost + LEEWAY < least * -row[c]) {
        [entering, least, step] = [c, (cost + LEEWAY) / -row[c], cost / -row[c]];
      }
    }
    for (let type = 0; type < m; type++) {
      let [count, rate, cost, moves] = [0, 0, weights[type], row[type] !== 0];
      for (let c = m; c < size; c++) {
        const sign = owners[c] === type ? 1 : enviers[c] === type ? -1 : 0;
        if (sign === 0) continue;
        if (sign > 0) held[count++] = c;
        moves ||= sign > 0 && row[c] !== 0;
        rate -= sign * row[c];
        cost += sign * duals[c];
      }
      if (rate > SMALLEST_PIVOT && Math.max(0, cost) + LEEWAY < least * rate) {
        step = Math.max(0, cost) / rate;
        [entering, least] = [{ type, knot: undefined }, step + LEEWAY / rate];
      }
      if (!moves) continue;
      const { knots } = domains[type];
      this.work += knots.length * (count + 2) * 2;
      for (const knot of knots) {
        rate = -row[type];
        cost = duals[type] - weights[type] * knot.high[type];
        for (let k = 0; k < count; k++) {
          const entry = envy(knot, enviers[held[k]], type);
          rate -= row[held[k]] * entry;
          cost += duals[held[k]] * entry;
        }
        if (rate > SMALLEST_PIVOT && Math.max(0, cost) + LEEWAY < least * rate) {
          step = Math.max(0, cost) / rate;
          least = step + LEEWAY / rate;
          entering = { type, knot };
        }
      }
    }
    return { entering, step };
  }
}

function squaredLength(cells: Float64Array, start: number, count: number): number {
  let total = 0;
  for (let k = start; k < start + count; k++) total += cells[k] * cells[k];
  return total;
}
