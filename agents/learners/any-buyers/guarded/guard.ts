import type { Candidate } from '../../../../src/market/offer.js';
import { dot, sum } from '../../../../src/market/weights.js';
import type { Frontier } from '../../../../src/protocol/learner.js';
import { ExponentialWeights } from '../../support/exponential-weights.js';

// docs/background/guarded.md proves a bound for this code, with these constants. Change them only together.

/** The candidates' share of the first weights. The advice has the rest. */
const CANDIDATES_SHARE = 0.01;
/** Above 1, so that a type who may have walked away unseen is overrated. */
const OPTIMISM = 1.5;
/** The most that one round's optimism may add to an exponent. */
const MOST_OPTIMISM = 0.25;
/** The chances are worked out again before any exponent has moved farther than this. */
const MOST_DRIFT = 0.1;

/**
 * Exponential weights over the candidates and one more expert, who posts whatever is advised. An expert's
 * exponent is what she would have been paid by an optimistic count of each type, times eta / V.
 */
export class Guard {
  readonly eta: number;
  adviceChance = 1;
  readonly #weights: ExponentialWeights;
  /** V, the highest of the types' values. */
  readonly #unit: number;
  /** The logarithm of one candidate's first weight. `#weights` leaves it out of the exponents. */
  readonly #logPrior: number;
  #advice: Candidate;
  #adviceExponent = Math.log(1 - CANDIDATES_SHARE);
  /** Per type: the chance that a candidate is posted which she buys. */
  readonly #shown: Float64Array;
  /** Per type, at the present chances and advice: her credit for a sale, and for any round. */
  readonly #forSale: Float64Array;
  readonly #forRound: Float64Array;
  /** Per type: the credit that `#weights` has yet to hear of, but for that of the last `#rounds` rounds. */
  readonly #credits: Float64Array;
  #rounds = 0;
  /** How much farther an exponent may move before the chances are stale, and how far any round may move it. */
  #room = 0;
  #driftPerRound = 0;

  /** `values` has what all the data is worth to each type. */
  constructor(
    frontier: Frontier,
    private readonly values: readonly number[],
    rounds: number,
  ) {
    this.#weights = new ExponentialWeights(frontier);
    this.#unit = Math.max(...values) || 1;
    this.#logPrior = Math.log(CANDIDATES_SHARE / this.#weights.size);
    const shares = values.map((value) => value / this.#unit);
    this.eta = Math.min(
      MOST_OPTIMISM / OPTIMISM / Math.max(1, sum(shares)),
      Math.sqrt(-this.#logPrior / ((1 + dot(shares, shares)) * rounds)),
    );
    this.#advice = frontier.candidates[0];
    this.#shown = new Float64Array(values.length);
    this.#forSale = new Float64Array(values.length);
    this.#forRound = new Float64Array(values.length);
    this.#credits = new Float64Array(values.length);
    this.#refresh();
  }

  follow(advice: Candidate): void {
    if (advice === this.#advice) return;
    this.#creditRounds();
    this.#advice = advice;
    this.#setCredits();
  }

  /** The curve at a point of [0, 1). */
  draw(point: number): Candidate {
    const chance = this.adviceChance;
    return point < chance ? this.#advice : this.#weights.draw((point - chance) / (1 - chance));
  }

  /** `type` is undefined if nothing was sold. */
  hear(type: number | undefined): void {
    this.#rounds++;
    this.#room -= this.#driftPerRound;
    if (type !== undefined) {
      this.#credit(type, this.#forSale[type]);
      this.#room -= this.#forSale[type] * this.values[type];
    }
    if (this.#room < 0) this.#refresh();
  }

  /** The frontier's new curve gets the share of all the weight that each candidate had at the start. */
  takeNewest(): void {
    this.#weights.takeNewest(this.#refresh());
    this.#refresh();
  }

  save() {
    return {
      weights: this.#weights.save(),
      adviceChance: this.adviceChance,
      adviceExponent: this.#adviceExponent,
      credits: [...this.#credits],
      rounds: this.#rounds,
      room: this.#room,
    };
  }

  restore(state: ReturnType<Guard['save']>, advice: Candidate): void {
    this.#weights.restore(state.weights);
    this.#advice = advice;
    this.#adviceExponent = state.adviceExponent;
    this.#credits.set(state.credits);
    this.#rounds = state.rounds;
    this.#room = state.room;
    this.#setChance(state.adviceChance);
  }

  #credit(type: number, credit: number): void {
    this.#credits[type] += credit;
    this.#adviceExponent += credit * this.#advice.payments[type];
  }

  #creditRounds(): void {
    for (let type = 0; type < this.#credits.length; type++)
      this.#credit(type, this.#rounds * this.#forRound[type]);
    this.#rounds = 0;
  }

  /** Works out the chances, and gives the logarithm of all the weight. */
  #refresh(): number {
    this.#creditRounds();
    const candidates = this.#weights.creditAll(this.#credits) + this.#logPrior;
    this.#credits.fill(0);
    const lead = this.#adviceExponent - candidates;
    this.#setChance(1 / (1 + Math.exp(-lead)));
    // The less the candidates count, the less it matters that their chances are stale.
    this.#room = Math.min(MOST_DRIFT, this.eta / (1 - this.adviceChance));
    return Math.max(this.#adviceExponent, candidates) + Math.log1p(Math.exp(-Math.abs(lead)));
  }

  #setChance(adviceChance: number): void {
    this.adviceChance = adviceChance;
    for (let type = 0; type < this.#shown.length; type++)
      this.#shown[type] = (1 - adviceChance) * this.#weights.chanceOfSale(type);
    this.#setCredits();
  }

  #setCredits(): void {
    const rate = this.eta / this.#unit;
    this.#driftPerRound = 0;
    for (let type = 0; type < this.#shown.length; type++) {
      const chance = Math.min(1, this.#shown[type] + (this.#advice.buys[type] ? this.adviceChance : 0));
      const slack = rate * this.values[type] * (1 - chance);
      this.#forSale[type] = chance + slack > 0 ? rate / (chance + slack) : 0;
      this.#forRound[type] = OPTIMISM * slack * this.#forSale[type];
      this.#driftPerRound += this.#forRound[type] * this.values[type];
    }
  }
}
