import type { Candidate } from '../../../src/market/offer.js';

/** Some rounds with one curve, and what came of them. */
export class Block {
  rounds = 0;
  /** Per type: 1 if she buys from the curve, as the seller believes. */
  readonly buys: Uint8Array;
  /** How many types do not. */
  walkers = 0;
  /** Per type that buys: how many came. */
  readonly seen: Float64Array;
  /** The rounds that brought none of those. */
  unseen = 0;

  constructor(public curve: Candidate) {
    this.buys = new Uint8Array(curve.buys.length);
    this.seen = new Float64Array(curve.buys.length);
    this.#take(curve);
  }

  open(curve: Candidate): void {
    this.rounds = 0;
    this.unseen = 0;
    for (let i = 0; i < this.seen.length; i++) this.seen[i] = 0;
    if (curve !== this.curve) this.#take(curve);
  }

  /** `type` is undefined if she walked away. */
  count(type: number | undefined): void {
    this.rounds++;
    if (type !== undefined && this.buys[type]) this.seen[type]++;
    // With mistaken beliefs or noisy buyers, someone may walk away whom no type explains.
    else if (this.walkers > 0) this.unseen++;
  }

  save(candidates: readonly Candidate[]) {
    const { curve, rounds, unseen, seen } = this;
    return { curve: candidates.indexOf(curve), rounds, unseen, seen: [...seen] };
  }

  restore(
    { curve, rounds, unseen, seen }: ReturnType<Block['save']>,
    candidates: readonly Candidate[],
  ): void {
    this.#take(candidates[curve]);
    this.rounds = rounds;
    this.unseen = unseen;
    this.seen.set(seen);
  }

  #take(curve: Candidate): void {
    this.curve = curve;
    this.walkers = 0;
    for (let i = 0; i < this.buys.length; i++) {
      this.buys[i] = Number(curve.buys[i]);
      this.walkers += 1 - this.buys[i];
    }
  }
}

export function letsMoreIn(curve: Candidate, before: Candidate): boolean {
  return curve !== before && curve.buys.some((buys, type) => buys && !before.buys[type]);
}
