import type { Domain, Knot } from '../domain.js';
import { envy } from '../flows.js';
import { scanWork } from '../work.js';
import type { Basis, Entering } from './basis.js';

/** Dividing by a pivot smaller than this would fill the inverse with rounding noise. */
const SMALLEST_PIVOT = 1e-9;
/** Added to every reduced cost, so that near-ties go to the larger pivot. */
const LEEWAY = 1e-12;

/**
 * Chooses what a pivot brings in. Everything outside the basis has a reduced cost, which must not go
 * negative, and which falls at some rate as the duals move along `direction`. The first to reach 0 enters.
 */
export class RatioTest {
  work = 0;
  readonly #basis: Basis;
  readonly #direction: Float64Array;
  /** The envy constraints that the type at hand owns. */
  readonly #owned: Int32Array;
  #entering: Entering | undefined;
  /** How far the duals can move before `#entering` stops them, without and with the leeway. */
  #step = 0;
  #limit = Infinity;

  /** The caller rewrites `direction` before each choice. */
  constructor(basis: Basis, direction: Float64Array) {
    this.#basis = basis;
    this.#direction = direction;
    this.#owned = new Int32Array(basis.inverse.stride);
  }

  /** Nothing enters if the duals can move for ever. */
  chooseEntering(domains: readonly Domain[]): { entering: Entering | undefined; step: number } {
    this.#entering = undefined;
    this.#step = 0;
    this.#limit = Infinity;
    this.#trySlacks();
    for (let type = 0; type < domains.length; type++) {
      const owned = this.#tryUtility(type);
      if (this.#movesKnots(type, owned)) this.#tryKnots(type, domains[type].knots, owned);
    }
    return { entering: this.#entering, step: this.#step };
  }

  /** A held constraint goes slack when its flow reaches 0. */
  #trySlacks(): void {
    const { duals, owners, weights } = this.#basis;
    for (let c = weights.length; c < owners.length; c++) {
      const cost = Math.max(0, duals[c]);
      const rate = -this.#direction[c];
      if (!this.#comesFirst(cost, rate)) continue;
      this.#entering = c;
      this.#step = cost / rate;
      this.#limit = (cost + LEEWAY) / rate;
    }
  }

  /** The same pass lists the constraints that she owns in `#owned`. Returns their number. */
  #tryUtility(type: number): number {
    const { duals, enviers, owners, weights } = this.#basis;
    const direction = this.#direction;
    let owned = 0;
    let cost = weights[type];
    let rate = 0;
    for (let c = weights.length; c < owners.length; c++) {
      if (owners[c] === type) {
        cost += duals[c];
        rate -= direction[c];
        this.#owned[owned] = c;
        owned++;
      } else if (enviers[c] === type) {
        cost -= duals[c];
        rate += direction[c];
      }
    }
    if (this.#comesFirst(cost, rate)) this.#take(type, undefined, cost, rate);
    return owned;
  }

  /** Most pivots leave the costs of most types' knots alone, which saves scanning them. */
  #movesKnots(type: number, owned: number): boolean {
    for (let k = 0; k < owned; k++) if (this.#direction[this.#owned[k]] !== 0) return true;
    return this.#direction[type] !== 0;
  }

  #tryKnots(type: number, knots: readonly Knot[], owned: number): void {
    const { duals, enviers, weights } = this.#basis;
    const direction = this.#direction;
    const constraints = this.#owned;
    this.work += scanWork(knots.length, owned);
    for (const knot of knots) {
      let cost = duals[type] - weights[type] * knot.high[type];
      let rate = -direction[type];
      for (let k = 0; k < owned; k++) {
        const c = constraints[k];
        const entry = envy(knot, enviers[c], type);
        cost += duals[c] * entry;
        rate -= direction[c] * entry;
      }
      if (this.#comesFirst(cost, rate)) this.#take(type, knot, cost, rate);
    }
  }

  /** A cost below 0 is rounding noise, and counts as 0. */
  #comesFirst(cost: number, rate: number): boolean {
    return rate > SMALLEST_PIVOT && Math.max(0, cost) + LEEWAY < this.#limit * rate;
  }

  #take(type: number, knot: Knot | undefined, cost: number, rate: number): void {
    this.#entering = { type, knot };
    this.#step = Math.max(0, cost) / rate;
    this.#limit = this.#step + LEEWAY / rate;
  }
}
