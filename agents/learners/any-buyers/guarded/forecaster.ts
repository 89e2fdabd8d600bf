import type { Candidate } from '../../../../src/market/offer.js';
import type { Frontier } from '../../../../src/protocol/learner.js';
import { gamma, type Random } from '../../../../src/support/random.js';
import { Block, letsMoreIn } from '../../support/block.js';
import { Forecast } from '../../support/forecast.js';
import { Leader } from '../../support/leader.js';

/** Advice stands for a random number of rounds: at most this many, and at most this share of those so far. */
const LONGEST_BLOCK = { rounds: 16, share: 1 / 32 };
/** A type counts as seen this often before the first round, and less if she is richer than the middle one. */
const PRIOR = 0.5;
/** A window that forgets starts from the share over the whole run, which counts as this many rounds. */
const USUAL_ROUNDS = 2;
/** There, a type who is priced out counts as seen this much more, so that she is looked for again. */
const CURIOSITY = 0.2;

/**
 * Advises the best candidate for a draw from `adaptive`'s windows. Only the shares of those who are priced out are
 * drawn. The others are seen anyway, and doubt about them would overrate a rich type who never comes.
 */
export class Forecaster {
  private readonly weights: Float64Array;
  readonly #forecast: Forecast;
  readonly #priors: readonly number[];
  /** Per type: the variance of her share. */
  readonly #doubts: Float64Array;
  /** The rounds in which the advice was posted, and one in which it was not. */
  readonly #block: Block;
  readonly #aside: Block;
  #leader: Leader;
  /** The most rounds that the block could have had, and how many it has left. */
  #longest = 1;
  #left = 0;

  /** `values` has what all the data is worth to each type. */
  constructor(
    private readonly frontier: Frontier,
    values: readonly number[],
    private readonly random: Random,
  ) {
    const middle = values.toSorted((a, b) => a - b)[(values.length - 1) >> 1];
    this.#priors = values.map(
      (value) => PRIOR * Math.sqrt(value > middle && middle > 0 ? middle / value : 1),
    );
    this.weights = new Float64Array(values.length);
    this.#doubts = new Float64Array(values.length);
    this.#forecast = new Forecast(values.length);
    this.#leader = new Leader(frontier.candidates);
    this.#block = new Block(frontier.candidates[0]);
    this.#aside = new Block(frontier.candidates[0]);
  }

  get advice(): Candidate {
    return this.#block.curve;
  }

  /** Renews the advice if it is due, and says whether the frontier has grown. */
  advise(round: number): boolean {
    if (this.#left > 0) return false;
    this.#weigh();
    const hasGrown = this.frontier.grow(round, this.weights);
    if (hasGrown) this.#leader = new Leader(this.frontier.candidates);
    const advice = this.#leader.best(this.weights);
    // A curve that lets more types in may be only a look at them, and then one round can be enough.
    const limit = Math.min(LONGEST_BLOCK.rounds, 1 + LONGEST_BLOCK.share * round);
    this.#longest = letsMoreIn(advice, this.advice) ? 1 : Math.min(limit, 2 * this.#longest);
    this.#left = 1 + Math.floor(this.random() * this.#longest);
    this.#block.open(advice);
    return hasGrown;
  }

  /** `type` is undefined if nothing was sold. */
  hear(posted: Candidate, type: number | undefined): void {
    if (posted === this.advice) this.#block.count(type);
    else {
      this.#aside.open(posted);
      this.#aside.count(type);
      this.#forecast.add(this.#aside);
    }
    if (--this.#left === 0) this.#forecast.add(this.#block);
  }

  save() {
    const block = this.#block.save(this.frontier.candidates);
    return { block, longest: this.#longest, left: this.#left, forecast: this.#forecast.save() };
  }

  restore({ block, longest, left, forecast }: ReturnType<Forecaster['save']>): void {
    this.#leader = new Leader(this.frontier.candidates);
    this.#block.restore(block, this.frontier.candidates);
    this.#longest = longest;
    this.#left = left;
    this.#forecast.restore(forecast);
  }

  #weigh(): void {
    const { weights, random } = this;
    const whole = this.#forecast.unfaded;
    const window = this.#forecast.windowAt(random());
    let total = 0;
    let doubt = 0;
    for (let i = 0; i < weights.length; i++) {
      const isShown = this.#block.buys[i];
      let seen = whole.seen[i] + this.#priors[i];
      let trials = whole.couldBuy[i] + PRIOR * weights.length;
      if (window !== whole) {
        seen = window.seen[i] + (USUAL_ROUNDS * seen) / trials + (isShown ? 0 : CURIOSITY);
        trials = window.couldBuy[i] + USUAL_ROUNDS;
      }
      weights[i] = (isShown ? seen : Math.max(seen, gamma(random, seen))) / trials;
      total += seen / trials;
      this.#doubts[i] = seen / trials / trials;
      doubt += this.#doubts[i];
    }
    // Shares add up to 1, so those who walk away tell of the types that are least known.
    for (let i = 0; i < weights.length; i++)
      weights[i] = Math.max(0, weights[i] + ((1 - total) * this.#doubts[i]) / doubt);
  }
}
