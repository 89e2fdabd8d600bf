import type { Candidate } from '../../../src/market/offer.js';
import { dot, sum } from '../../../src/market/weights.js';
import type { Frontier } from '../../../src/protocol/learner.js';
import { undominated } from './leader.js';

/** A candidate this far below the best, in the exponent, has less than 1e-17 of its chance. */
const NEGLIGIBLE = 42;
/** Weights are worked out afresh once the exponents may have moved this far. */
const REFRESH = 2;
/** Up to here, the first term that the series leaves out, x^7 / 7!, is below a double's last digit. */
const SERIES_LIMIT = 0.01;

/** e^x. Most steps are tiny, and then the series is as exact as a double and several times faster. */
function growth(x: number): number {
  return x > SERIES_LIMIT
    ? Math.exp(x)
    : 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x / 720)))));
}

/**
 * A distribution over the undominated candidates, in proportion to exp(credits . payments + offset). Between
 * refreshes it is updated in place and leaves out the negligible, so a round gets cheaper as the learner grows sure.
 */
export class ExponentialWeights {
  readonly #frontier: Frontier;
  /** How many candidates the frontier had at the start. */
  readonly #firstCount: number;
  readonly #candidates: Candidate[];
  /** 0 for the candidates of the start. */
  readonly #offsets: number[];
  readonly #credits: number[];
  /** The candidates that were not negligible at the last refresh. */
  #active: number[] = [];
  #weights = new Float64Array(0);
  /** Per type, over the active candidates: her payment, and 1 where she buys. */
  #payments: Float64Array[] = [];
  #buys: Float64Array[] = [];
  #total = 0;
  /** The credit given since the last refresh. Payments are at most 1, so no exponent has moved farther. */
  #moved = 0;

  constructor(frontier: Frontier) {
    const { candidates } = frontier;
    this.#frontier = frontier;
    this.#firstCount = candidates.length;
    this.#candidates = undominated(candidates).map((k) => candidates[k]);
    this.#offsets = this.#candidates.map(() => 0);
    this.#credits = candidates[0].payments.map(() => 0);
    this.#refresh();
  }

  get size(): number {
    return this.#candidates.length;
  }

  /**
   * Lets the frontier grow at the credits. A new candidate starts with the mean weight of the others, so the
   * total grows no more than if it had been there from the start, and the usual proof of the bound holds.
   */
  grow(round: number): void {
    if (this.#frontier.grow(round, this.#credits))
      this.takeNewest(this.#refresh() + Math.log(this.#total / this.size));
  }

  /** Takes in the curve that the frontier has just added, with this exponent. */
  takeNewest(exponent: number): void {
    const added = this.#frontier.candidates[this.#frontier.candidates.length - 1];
    this.#candidates.push(added);
    this.#offsets.push(exponent - dot(this.#credits, added.payments));
    this.#refresh();
  }

  /** Credits every type at once, and gives the logarithm of the total weight. */
  creditAll(amounts: ArrayLike<number>): number {
    for (let type = 0; type < amounts.length; type++) this.#credits[type] += amounts[type];
    return this.#refresh() + Math.log(this.#total);
  }

  /** The candidate at a point of [0, 1). */
  draw(point: number): Candidate {
    const weights = this.#weights;
    let left = point * this.#total;
    let k = 0;
    while (k < weights.length - 1 && left >= weights[k]) {
      left -= weights[k];
      k++;
    }
    return this.#candidates[this.#active[k]];
  }

  /** The chance that this type buys from a drawn candidate. */
  chanceOfSale(type: number): number {
    const weights = this.#weights;
    const buys = this.#buys[type];
    let mass = 0;
    for (let k = 0; k < weights.length; k++) mass += weights[k] * buys[k];
    return mass / this.#total;
  }

  credit(type: number, amount: number): void {
    this.#credits[type] += amount;
    this.#moved += amount;
    if (this.#moved > REFRESH) return void this.#refresh();
    const weights = this.#weights;
    const payments = this.#payments[type];
    let total = 0;
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k] * growth(amount * payments[k]);
      weights[k] = weight;
      total += weight;
    }
    this.#total = total;
  }

  save(): number[][] {
    const added = this.#frontier.candidates.length - this.#firstCount;
    const offsets = this.#offsets.slice(this.size - added);
    return [[...this.#credits], this.#active, [...this.#weights], [this.#moved, ...offsets]];
  }

  restore([credits, active, weights, [moved, ...offsets]]: number[][]): void {
    this.#candidates.push(...this.#frontier.candidates.slice(this.#firstCount));
    this.#offsets.push(...offsets);
    this.#credits.splice(0, credits.length, ...credits);
    this.#activate(active, weights);
    this.#moved = moved;
  }

  /** Gives the highest exponent, to which the weights are relative. */
  #refresh(): number {
    const exponents = this.#candidates.map(
      ({ payments }, k) => dot(this.#credits, payments) + this.#offsets[k],
    );
    const highest = exponents.reduce((a, b) => Math.max(a, b));
    const active = [...exponents.keys()].filter((k) => exponents[k] > highest - NEGLIGIBLE);
    const weights = active.map((k) => Math.exp(exponents[k] - highest));
    this.#activate(active, weights);
    this.#moved = 0;
    return highest;
  }

  #activate(active: number[], weights: number[]): void {
    this.#weights = Float64Array.from(weights);
    this.#total = sum(weights);
    if (active.length === this.#active.length && active.every((k, at) => k === this.#active[at])) return;
    const chosen = active.map((k) => this.#candidates[k]);
    this.#active = active;
    this.#payments = this.#credits.map((_, i) => new Float64Array(chosen.map(({ payments }) => payments[i])));
    this.#buys = this.#credits.map((_, i) => new Float64Array(chosen.map(({ buys }) => Number(buys[i]))));
  }
}
