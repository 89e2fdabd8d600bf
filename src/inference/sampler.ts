import type { Demand } from '../market/varied.js';
import { normal, type Random } from '../support/random.js';
import { Chain, type Proposal } from './chain.js';
import type { Likelihood } from './likelihood.js';

/** A proposal is a difference between two chains, times a factor between these. */
const LEAST_STRIDE = 0.04;
const MOST_STRIDE = 1.5;
/** Added to each change, so that chains which are alike can part. */
const JITTER = 1e-4;
/** A chain is left behind if its log likelihood is under the middle one's by this, and one more for each type. */
const BEHIND = 10;

/**
 * Draws the demands that a history allows, by differential evolution (ter Braak, 2006): each chain's steps are
 * differences between other chains. So they have the posterior's size and slant, and need no tuning.
 */
export class Sampler {
  readonly #chains: Chain[];
  readonly #types: number;

  /** It takes at least three starts. */
  constructor(
    private readonly likelihood: Likelihood,
    starts: readonly Demand[],
    private readonly random: Random,
  ) {
    this.#chains = starts.map((start) => new Chain(likelihood, start));
    this.#types = starts[0].length;
  }

  /** Where each chain stands. */
  get demands(): Demand[] {
    return this.#chains.map(({ demand }) => demand);
  }

  /** One step for each type of each chain. With a `trust` under 1 the history counts for less, and chains roam. */
  sweep(trust = 1): void {
    this.#chains.forEach((chain, own) => {
      for (let type = 0; type < this.#types; type++)
        chain.step(type, this.#besides(type, this.#types), this.#proposal(own, type), trust, this.random);
    });
  }

  /** Moves the chains that explain the history far worse than most. It is no valid step, so sweep on before drawing. */
  rescue(): void {
    const ranked = this.#chains.toSorted((a, b) => b.logLikelihood - a.logLikelihood);
    const middle = ranked.length >> 1;
    const least = ranked[middle].logLikelihood - BEHIND - this.#types;
    this.#chains.forEach((chain, own) => {
      if (chain.logLikelihood < least)
        this.#chains[own] = new Chain(this.likelihood, ranked[Math.floor(this.random() * middle)].demand);
    });
  }

  #proposal(own: number, type: number): Proposal {
    const { random } = this;
    const a = this.#chains[this.#besides(own, this.#chains.length)].crowd(type);
    const b = this.#chains[this.#besides(own, this.#chains.length)].crowd(type);
    const stride = LEAST_STRIDE * (MOST_STRIDE / LEAST_STRIDE) ** random();
    const jitter = JITTER * normal(random);
    return {
      shift: stride * (a.shift - b.shift) + jitter,
      spread: stride * Math.log(a.spread / b.spread),
      weight: random() < 1 / 2 ? 'same sales' : stride * Math.log(a.weight / b.weight),
    };
  }

  /** Another position below `count`, unless there is only one. */
  #besides(own: number, count: number): number {
    return (own + 1 + Math.floor(this.random() * (count - 1))) % count;
  }
}
