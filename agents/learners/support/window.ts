import type { Block } from './block.js';

/** Each type counts as seen this often before the first round. */
const PRIOR = 0.5;
/** A type that was never seen must still be looked for, so her variance counts as at least this. */
const LEAST_VARIANCE = 0.05;

/** Algorithm 3's counts, fading over about `length` rounds. */
export class Window {
  /** n: the rounds that it remembers. */
  #rounds = 0;
  /** T_i: those in which type i would have bought. */
  readonly couldBuy: Float64Array;
  /** s_i: those in which she did. */
  readonly seen: Float64Array;
  /** u_i: those in which she bought, or may have been the one who walked away. */
  readonly #maybe: Float64Array;
  /** The share of a count that outlasts 0, 1, 2, ... rounds. */
  readonly #retention: number[] = [1];

  constructor(
    types: number,
    private readonly length: number,
  ) {
    this.couldBuy = new Float64Array(types);
    this.seen = new Float64Array(types);
    this.#maybe = new Float64Array(types);
  }

  /** q_i = (s_i + 1/2) / (T_i + m/2) */
  share(type: number): number {
    return (this.seen[type] + PRIOR) / (this.couldBuy[type] + PRIOR * this.seen.length);
  }

  /** The chance that it gave to the block's sales and walk-aways, before it saw them. */
  likelihood({ buys, seen, unseen, walkers }: Block): number {
    let buyers = 0;
    for (let i = 0; i < buys.length; i++) if (buys[i]) buyers += this.share(i);
    const rest = walkers > 0 ? Math.max(1 - buyers, PRIOR / (this.#rounds + PRIOR * buys.length)) : 0;
    const total = buyers + rest;
    let chance = power(rest / total, unseen);
    for (let i = 0; i < buys.length; i++) if (seen[i] > 0) chance *= power(this.share(i) / total, seen[i]);
    return chance;
  }

  add({ rounds, buys, seen, unseen }: Block): void {
    const retention = this.#retentionOver(rounds);
    this.#rounds = retention * this.#rounds + rounds;
    for (let i = 0; i < buys.length; i++) {
      this.couldBuy[i] = retention * this.couldBuy[i] + buys[i] * rounds;
      this.seen[i] = retention * this.seen[i] + seen[i];
      this.#maybe[i] = retention * this.#maybe[i] + (buys[i] ? seen[i] : unseen);
    }
  }

  /** Adds `trust` times the most that each type's share could be: the lesser of bound(s_i, T_i) and bound(u_i, n). */
  addOptimism(trust: number, weights: Float64Array): void {
    const log = Math.log(this.#rounds + 1);
    for (let i = 0; i < weights.length; i++) {
      const bySales = this.#bound(this.seen[i], this.couldBuy[i], log);
      const byWalkAways = this.#bound(this.#maybe[i], this.#rounds, log);
      weights[i] += trust * Math.min(bySales, byWalkAways);
    }
  }

  copy(other: Window): void {
    this.#rounds = other.#rounds;
    this.couldBuy.set(other.couldBuy);
    this.seen.set(other.seen);
    this.#maybe.set(other.#maybe);
  }

  save(): number[][] {
    return [[this.#rounds], [...this.couldBuy], [...this.seen], [...this.#maybe]];
  }

  restore([[rounds], couldBuy, seen, maybe]: number[][]): void {
    this.#rounds = rounds;
    this.couldBuy.set(couldBuy);
    this.seen.set(seen);
    this.#maybe.set(maybe);
  }

  /** q + sqrt(q (1 - q) c) + c, where c = ln(n + 1) / (trials + 1). It grows while the type is priced out. */
  #bound(successes: number, trials: number, log: number): number {
    const share = (successes + PRIOR) / (trials + 2 * PRIOR);
    const doubt = log / (trials + 1);
    return share + Math.sqrt(Math.max(LEAST_VARIANCE, share * (1 - share)) * doubt) + doubt;
  }

  #retentionOver(rounds: number): number {
    const known = this.#retention;
    while (known.length <= rounds) known.push(known[known.length - 1] * (1 - 1 / this.length));
    return known[rounds];
  }
}

/** For a small whole exponent this is quicker than `**`, and the same on every version of Node. */
function power(base: number, exponent: number): number {
  let product = 1;
  for (let k = 0; k < exponent; k++) product *= base;
  return product;
}
