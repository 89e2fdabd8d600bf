import type { Domain, Knot } from '../domain.js';
import { envy, type Flow } from '../flows.js';
import { Inverse } from './inverse.js';

/** The share of `knot` in a type's lottery or, without a knot, her utility. */
export interface Variable {
  readonly type: number;
  readonly knot: Knot | undefined;
}

/** What a pivot brings in: a variable or, given a constraint's number, that constraint's slack. */
export type Entering = Variable | number;

/** The envier of a constraint that only sums a lottery. */
const NOBODY = -1;

/**
 * The most constraints that a basis holds. About two a type are usual: her lottery's sum and one of envy. A
 * full basis takes no more, which can weaken a bound but never makes it false.
 */
const capacityFor = (types: number) => 5 * types + 8;

/** Enough to rebuild a basis, and small enough to keep with every open node. */
export interface Snapshot {
  readonly variables: readonly Variable[];
  readonly enviers: readonly number[];
  readonly owners: readonly number[];
}

/**
 * A basis of the planner's linear program, in which each type is sold a lottery x over her knots:
 *
 *   maximise    sum_j w_j (E v_j(n_j) - u_j)
 *   subject to  sum x_j = 1                                      (constraints 0 to m - 1)
 *               E [v_i(n_j) - v_j(n_j)] + u_j - u_i <= 0         (envier i, owner j)
 *
 * Here w is a weight, n an amount and u a utility. Only tight envy constraints are held, about m of the
 * m(m - 1), so the inverse stays small. The index r runs over variables, and c over constraints.
 */
export class Basis {
  variables: Variable[] = [];
  /** Per constraint. The first m have no envier, and are owned by the type whose lottery they sum. */
  enviers: number[] = [];
  owners: number[] = [];
  readonly inverse: Inverse;
  /** Per variable: the share, or the utility. */
  readonly values: Float64Array;
  /** Per constraint: its multiplier. Those of the envy constraints are the flows. */
  readonly duals: Float64Array;
  readonly #column: Float64Array;

  constructor(readonly weights: readonly number[]) {
    const capacity = capacityFor(weights.length);
    this.inverse = new Inverse(capacity);
    this.values = new Float64Array(capacity);
    this.duals = new Float64Array(capacity);
    this.#column = new Float64Array(capacity);
  }

  get isFull(): boolean {
    return this.inverse.size === this.inverse.stride;
  }

  /** Sells each type the knot that she values most: optimal if nobody envied anybody. */
  reset(domains: readonly Domain[]): void {
    const variables = domains.map(({ knots }, type) => ({
      type,
      knot: knots.reduce((a, b) => (b.high[type] > a.high[type] ? b : a)),
    }));
    this.load({ variables, enviers: domains.map(() => NOBODY), owners: domains.map((_, type) => type) });
  }

  /** False if the snapshot has become singular. */
  load(snapshot: Snapshot): boolean {
    this.#adopt(snapshot);
    const { variables, inverse, weights } = this;
    if (!inverse.factor(variables.length, (c, r) => this.#entry(c, variables[r]))) return false;
    this.duals.fill(0);
    variables.forEach(({ type, knot }, r) => {
      const gain = weights[type] * (knot ? knot.high[type] : -1);
      this.values[r] = 0;
      for (let c = 0; c < variables.length; c++) {
        const cell = inverse.cells[r * inverse.stride + c];
        this.duals[c] += gain * cell;
        if (c < weights.length) this.values[r] += cell;
      }
    });
    return true;
  }

  snapshot(): Snapshot {
    return { variables: this.variables.slice(), enviers: this.enviers.slice(), owners: this.owners.slice() };
  }

  copyFrom(other: Basis): void {
    this.#adopt(other);
    this.inverse.copyFrom(other.inverse);
    this.values.set(other.values);
    this.duals.set(other.duals);
  }

  /** The program's value at the duals. It only falls as the dual simplex method goes on. */
  objective(): number {
    let total = 0;
    for (let type = 0; type < this.weights.length; type++) total += this.duals[type];
    return total;
  }

  flows(): Flow[] {
    const flows: Flow[] = [];
    for (let c = this.weights.length; c < this.owners.length; c++) {
      if (this.duals[c] > 0)
        flows.push({ envier: this.enviers[c], owner: this.owners[c], size: this.duals[c] });
    }
    return flows;
  }

  /** Writes into `row` what the inverse's new row would be if this constraint were added. */
  slackRow(envier: number, owner: number, row: Float64Array): void {
    const { cells, stride, size } = this.inverse;
    row.fill(0, 0, size);
    for (let r = 0; r < size; r++) {
      const entry = coefficient(envier, owner, this.variables[r]);
      if (entry !== 0) for (let c = 0; c < size; c++) row[c] -= entry * cells[r * stride + c];
    }
  }

  /** Adds a broken constraint and returns the position of its slack, which must leave next. */
  addConstraint(envier: number, owner: number, row: Float64Array, slack: number): number {
    const position = this.inverse.size;
    this.inverse.grow(row);
    this.enviers.push(envier);
    this.owners.push(owner);
    this.variables.push({ type: envier, knot: undefined });
    this.values[position] = slack;
    this.duals[position] = 0;
    return position;
  }

  /** Puts `entering` in the place of `leaving`. A constraint that goes slack is no longer held. */
  exchange(leaving: number, entering: Entering): void {
    const { cells, stride, size } = this.inverse;
    const column = this.#column.fill(0, 0, size);
    for (let c = 0; c < size; c++) {
      const entry = typeof entering === 'number' ? Number(c === entering) : this.#entry(c, entering);
      if (entry !== 0) for (let r = 0; r < size; r++) column[r] += entry * cells[r * stride + c];
    }
    const step = this.values[leaving] / column[leaving];
    for (let r = 0; r < size; r++) this.values[r] -= step * column[r];
    this.values[leaving] = step;
    this.inverse.pivot(leaving, column);
    if (typeof entering === 'number') this.#dropConstraint(leaving, entering);
    else this.variables[leaving] = entering;
  }

  #dropConstraint(position: number, constraint: number): void {
    this.inverse.shrink(position, constraint);
    const last = this.inverse.size;
    this.variables[position] = this.variables[last];
    this.values[position] = this.values[last];
    this.enviers[constraint] = this.enviers[last];
    this.owners[constraint] = this.owners[last];
    this.duals[constraint] = this.duals[last];
    this.variables.pop();
    this.enviers.pop();
    this.owners.pop();
  }

  #adopt({ variables, enviers, owners }: Snapshot): void {
    this.variables = variables.slice();
    this.enviers = enviers.slice();
    this.owners = owners.slice();
  }

  #entry(constraint: number, variable: Variable): number {
    return coefficient(this.enviers[constraint], this.owners[constraint], variable);
  }
}

/** What a variable is multiplied by in a constraint of the program above. */
function coefficient(envier: number, owner: number, { type, knot }: Variable): number {
  if (type !== owner) return !knot && type === envier ? -1 : 0;
  if (envier === NOBODY) return knot ? 1 : 0;
  return knot ? envy(knot, envier, owner) : 1;
}
