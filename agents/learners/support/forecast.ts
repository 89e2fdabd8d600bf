import type { Block } from './block.js';
import { Window } from './window.js';

/** How many rounds each window remembers. */
const LENGTHS = [Infinity, 8192, 1024, 128, 16];
/** The trust in each finite window before there is any sign of change. */
const PRIOR_OF_CHANGE = 0.001;
/** Each round, this share of the trust goes back to the prior, so that no window is ruled out for good. */
const RETURN_PER_ROUND = 0.001;
/** A window with less trust than this is not asked for its weights. */
const NEGLIGIBLE = 1e-4;

const PRIORS = LENGTHS.map((length) =>
  length === Infinity ? 1 - PRIOR_OF_CHANGE * (LENGTHS.length - 1) : PRIOR_OF_CHANGE,
);

/** Who comes now: windows of several lengths, each trusted as far as it has foreseen the latest buyers (Bayes's rule). */
export class Forecast {
  readonly #windows: Window[];
  readonly #trust = Float64Array.from(PRIORS);
  readonly #weights: Float64Array;
  readonly #counts: Float64Array;

  constructor(types: number) {
    this.#windows = LENGTHS.map((length) => new Window(types, length));
    this.#weights = new Float64Array(types);
    this.#counts = new Float64Array(types);
  }

  /** An optimistic weight for each type. */
  weights(): Float64Array {
    const windows = this.#windows;
    this.#weights.fill(0);
    for (let w = 0; w < windows.length; w++) {
      if (this.#trust[w] > NEGLIGIBLE) windows[w].addOptimism(this.#trust[w], this.#weights);
    }
    return this.#weights;
  }

  get unfaded(): Window {
    return this.#windows[0];
  }

  /** The window at a point of [0, 1), where each has as much room as it has trust. */
  windowAt(point: number): Window {
    let left = point;
    let w = 0;
    while (w < LENGTHS.length - 1 && (left -= this.#trust[w]) >= 0) w++;
    return this.#windows[w];
  }

  /** Per type: the chance that someone who walks away is she. The next call of this or `counts` overwrites it. */
  sharesOfWalkers(buys: Uint8Array): Float64Array {
    const [unfaded] = this.#windows;
    const shares = this.#counts;
    let total = 0;
    for (let i = 0; i < shares.length; i++) {
      shares[i] = buys[i] ? 0 : unfaded.share(i);
      total += shares[i];
    }
    for (let i = 0; i < shares.length; i++) shares[i] /= total;
    return shares;
  }

  /** How many of each type the block brought, with a guess at those who walked away. */
  counts({ buys, seen, unseen }: Block): Float64Array {
    if (unseen === 0) return seen;
    const counts = this.sharesOfWalkers(buys);
    for (let i = 0; i < counts.length; i++) counts[i] = seen[i] + unseen * counts[i];
    return counts;
  }

  add(block: Block): void {
    const windows = this.#windows;
    const trust = this.#trust;
    let total = 0;
    for (let w = 0; w < windows.length; w++) {
      trust[w] *= windows[w].likelihood(block);
      total += trust[w];
      windows[w].add(block);
    }
    const returned = RETURN_PER_ROUND * block.rounds;
    for (let w = 0; w < windows.length; w++)
      trust[w] = ((1 - returned) * trust[w]) / total + returned * PRIORS[w];
    this.#restartDiscredited();
  }

  save() {
    return { trust: [...this.#trust], windows: this.#windows.map((window) => window.save()) };
  }

  restore({ trust, windows }: ReturnType<Forecast['save']>): void {
    this.#trust.set(trust);
    this.#windows.forEach((window, w) => window.restore(windows[w]));
  }

  /**
   * A long window would take long to forget what came before a change. So a finite one that has lost all trust
   * to a shorter one starts again from that one's counts, with half of its trust.
   */
  #restartDiscredited(): void {
    const trust = this.#trust;
    let best = 0;
    for (let w = 1; w < trust.length; w++) if (trust[w] > trust[best]) best = w;
    for (let w = 1; w < best; w++) {
      if (trust[w] > NEGLIGIBLE) continue;
      this.#windows[w].copy(this.#windows[best]);
      trust[best] /= 2;
      trust[w] += trust[best];
    }
  }
}
