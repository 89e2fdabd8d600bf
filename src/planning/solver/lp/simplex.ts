import type { Domain } from '../domain.js';
import { pivotWork } from '../work.js';
import { Basis } from './basis.js';
import { RatioTest } from './entering.js';
import { SteepestEdge } from './leaving.js';

/** Revenue lies in [0, 1], so a bound that falls by this much rules its node out. */
const DECISIVE_FALL = 2;

/**
 * The dual simplex method on a `Basis`. Each pivot repairs one thing that is wrong with the lotteries, and
 * lowers the bound. Narrowing a domain keeps the duals feasible, so a child node starts from its parent's
 * basis and takes a few pivots.
 */
export class Simplex {
  readonly basis: Basis;
  readonly #steepestEdge: SteepestEdge;
  readonly #ratioTest: RatioTest;
  /** How the duals move in the pivot at hand. */
  readonly #direction: Float64Array;
  #pivotWork = 0;

  constructor(weights: readonly number[]) {
    this.basis = new Basis(weights);
    this.#direction = new Float64Array(this.basis.inverse.stride);
    this.#steepestEdge = new SteepestEdge(this.basis);
    this.#ratioTest = new RatioTest(this.basis, this.#direction);
  }

  get work(): number {
    return this.#pivotWork + this.#ratioTest.work;
  }

  /** Pivots until the basis is optimal, its value is below `cutoff`, or `pivots` are spent. */
  solve(domains: readonly Domain[], cutoff: number, pivots: number): void {
    const { basis } = this;
    // A knot that is no longer in its domain has to be driven to zero.
    const banned = basis.variables.filter(({ type, knot }) => knot && !domains[type].knots.includes(knot));
    for (let spent = 0; spent < pivots && basis.objective() > cutoff; spent++) {
      // Read first, because choosing may add a constraint.
      const { size } = basis.inverse;
      const leaving = this.#steepestEdge.chooseLeaving(banned);
      if (leaving === undefined) return;
      this.#pivotWork += pivotWork(size);
      this.#setDirection(leaving);
      const { entering, step } = this.#ratioTest.chooseEntering(domains);
      if (entering === undefined) {
        // Nothing limits the step, so the domains are infeasible: go far enough for the flows to show it.
        this.#moveDuals(DECISIVE_FALL / Math.abs(basis.values[leaving]));
        return;
      }
      this.#moveDuals(step);
      basis.exchange(leaving, entering);
    }
  }

  /** The leaving variable's row of the inverse, signed so that the objective falls along it. */
  #setDirection(leaving: number): void {
    const { cells, stride, size } = this.basis.inverse;
    const sign = this.basis.values[leaving] < 0 ? 1 : -1;
    for (let c = 0; c < size; c++) this.#direction[c] = sign * cells[leaving * stride + c];
  }

  #moveDuals(step: number): void {
    const { duals, inverse } = this.basis;
    for (let c = 0; c < inverse.size; c++) duals[c] += step * this.#direction[c];
  }
}
