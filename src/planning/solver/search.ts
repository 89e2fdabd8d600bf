import type { Market } from '../../market/market.js';
import type { Step } from '../../market/steps.js';
import { bestBy } from '../../market/weights.js';
import { Basis, type Snapshot } from './lp/basis.js';
import { branchOn, halve, lotteriesOf, rounded, type Branch } from './branching.js';
import { knotAt, pruned, type Domain, type Knot } from './domain.js';
import { boundFrom, type Bound } from './flows.js';
import { Heap } from './heap.js';
import { Incumbent } from './incumbent.js';
import { blurOf, isCurved, sharpened } from './sharpening.js';
import { Simplex } from './lp/simplex.js';

export interface SearchLimits {
  /** Stop once the bound is within this of the best curve. */
  readonly tolerance: number;
  /** Stop after this much arithmetic. Never the clock: results must repeat. */
  readonly work: number;
  /** Revenue that the caller can already earn. Only better curves are sought. */
  readonly known: number;
  /** What that curve sells each type: a start for local search. */
  readonly amounts: readonly number[];
  readonly onProgress?: (share: number) => void;
}

interface Node {
  readonly domains: readonly Domain[];
  readonly bound: number;
  readonly start?: Snapshot;
}

/** How many branches are tried out before one is chosen. */
const TRIALS = 6;
/** The best-bound order proves; a dive to a leaf now and then finds curves. */
const DIVE_EVERY = 50;
/** A search with less work than this, about a tenth of a second, reports no progress. */
const QUICK = 3e7;

/** Branch and bound over the amounts sold to each type. All weights are positive. */
export class Search {
  readonly #simplex: Simplex;
  readonly #parent: Basis;
  readonly #best: Incumbent;
  readonly #open = new Heap<Node>();
  /** The highest bound of anything discarded. */
  #discarded = 0;
  #overhead = 0;

  constructor(
    private readonly market: Market,
    private readonly weights: readonly number[],
    private readonly roots: readonly Domain[],
    private readonly limits: SearchLimits,
  ) {
    this.#simplex = new Simplex(weights);
    this.#parent = new Basis(weights);
    this.#best = new Incumbent(weights);
    this.#best.revenue = limits.known;
  }

  /** `steps` is empty if nothing beats what was known. */
  run(): { steps: readonly Step[]; upperBound: number; work: number } {
    let node: Node | undefined = { domains: this.roots, bound: 1 };
    for (let taken = 0; node; taken++) {
      const dives = taken % DIVE_EVERY === 0;
      while (node) {
        const children = this.#expand(node).sort((a, b) => a.bound - b.bound);
        node = (dives || children.length === 1) && this.#work < this.limits.work ? children.pop() : undefined;
        for (const child of children) this.#open.push(child);
        if (this.#work > QUICK) this.limits.onProgress?.(this.#work / this.limits.work);
      }
      if (this.#work < this.limits.work && (this.#open.top?.bound ?? 0) > this.#cutoff)
        node = this.#open.pop();
    }
    return { steps: this.#best.steps, upperBound: this.#upperBound, work: this.#work };
  }

  get #work(): number {
    return this.#simplex.work + this.#best.work + this.#overhead;
  }

  get #cutoff(): number {
    return this.#best.revenue + this.limits.tolerance;
  }

  get #upperBound(): number {
    return Math.max(this.#best.revenue, this.#discarded, this.#open.top?.bound ?? 0);
  }

  #discards(bound: number): boolean {
    if (bound > this.#cutoff) return false;
    this.#discarded = Math.max(this.#discarded, bound);
    return true;
  }

  #solve(domains: readonly Domain[]): Bound {
    this.#simplex.solve(domains, this.#cutoff - 1e-11, 200 + 60 * domains.length);
    this.#overhead += domains.reduce((total, { knots }) => total + 10 * knots.length, 1000);
    return boundFrom(this.#simplex.basis.flows(), this.weights, domains);
  }

  /** The nodes that replace this one: none if it is settled. */
  #expand(node: Node): Node[] {
    if (this.#discards(node.bound)) return [];
    const isRoot = node.domains === this.roots;
    const { basis } = this.#simplex;
    if (!node.start || !basis.load(node.start)) basis.reset(node.domains);
    this.#overhead += 20 * basis.inverse.size ** 2;
    const proof = this.#solve(node.domains);
    const bound = Math.min(node.bound, proof.value);
    if (this.#discards(bound)) return [];

    const lotteries = lotteriesOf(basis, node.domains);
    this.#seek(
      lotteries.map((lottery, type) => rounded(this.market, lottery, node.domains[type])),
      bound,
      isRoot,
    );
    if (this.#discards(bound)) return [];
    if (this.#work >= this.limits.work) return [{ ...node, bound }];

    const branches = lotteries
      .flatMap((lottery, type) => branchOn(this.market, type, lottery, node.domains[type]) ?? [])
      .sort((a, b) => b.spread - a.spread);
    // Refine, not branch, while approximation is all of the gap or a good part of it.
    const isBlurred = () =>
      blurOf(lotteries, node.domains, this.weights, basis.flows()) > (bound - this.#best.revenue) / 4;
    if (isCurved(lotteries, node.domains) && (branches.length === 0 || isBlurred())) {
      return [{ domains: node.domains.map((domain, type) => this.#sharpen(domain, proof, type)), bound }];
    }
    const domains = node.domains.map((domain, type) => this.#prune(domain, proof, type));
    if (branches.length === 0) {
      branches.push(...domains.flatMap((domain, type) => halve(this.market, type, domain) ?? []));
      // A single amount for every type: the curve that prices them settles the node.
      if (branches.length === 0) this.#best.offer(domains.map(({ knots }) => knots[0]));
      branches.sort((a, b) => b.spread - a.spread);
    }
    return this.#branch(branches.slice(0, TRIALS), domains, bound);
  }

  /** Tries the amounts as a curve. Local search gets a tenth of the work, spent on curves that come close. */
  #seek(sold: readonly Knot[], bound: number, isRoot: boolean): void {
    const before = this.#best.revenue;
    const revenue = this.#best.offer(sold);
    if (bound <= this.#cutoff) return;
    const isClose = before - revenue < bound - before && this.#best.work < this.#work / 10;
    if (isRoot || revenue > before || isClose) this.#best.climb(sold, this.roots);
    if (!isRoot) return;
    const known = this.limits.amounts.map((amount) => knotAt(this.market, amount));
    this.#best.climb(known, this.roots);
  }

  /** Strong branching: solves both halves of each branch, and takes the one that lowers them most. */
  #branch(branches: readonly Branch[], domains: readonly Domain[], bound: number): Node[] {
    const { basis } = this.#simplex;
    this.#parent.copyFrom(basis);
    const tried: Node[][] = [];
    for (const { type, halves } of branches) {
      const children = halves().map((half) => {
        basis.copyFrom(this.#parent);
        const narrowed = domains.with(type, half);
        const value = Math.min(bound, this.#solve(narrowed).value);
        return { domains: narrowed, bound: value, start: basis.snapshot() };
      });
      const alive = children.filter((child) => !this.#discards(child.bound));
      if (alive.length < 2) return alive;
      tried.push(alive);
    }
    if (tried.length === 0) return [];
    // A little is added to each drop, so that a half which does not drop at all still lets the other count.
    const least = (bound - this.#cutoff) / 1000;
    return bestBy(tried, ([a, b]) => (bound - a.bound + least) * (bound - b.bound + least));
  }

  /** Drops the amounts that the flows rule out. Small gains are skipped, so that nodes share domains. */
  #prune(domain: Domain, proof: Bound, type: number): Domain {
    const promising = proof.losses[type].map((loss) => !this.#discards(proof.value - loss));
    return promising.filter(Boolean).length > 0.7 * promising.length ? domain : pruned(domain, promising);
  }

  #sharpen(domain: Domain, proof: Bound, type: number): Domain {
    const kept = this.#prune(domain, proof, type);
    const losses = proof.losses[type];
    this.#overhead += 100 * this.weights.length * (kept.knots.length + 48);
    return sharpened(
      this.market,
      kept,
      kept === domain ? losses : kept.knots.map((knot) => losses[domain.knots.indexOf(knot)]),
    );
  }
}
