import type { Market } from '../../market/market.js';
import type { Step } from '../../market/steps.js';
import { bestBy } from '../../market/weights.js';
import { branchesFrom, halvings, type Branch } from './branching.js';
import { knotAt, pruned, type Domain } from './domain.js';
import { boundFrom, type Bound } from './flows.js';
import { Heap } from './heap.js';
import { Incumbent } from './incumbent.js';
import { lotteriesOf, rounded, type Lottery } from './lottery.js';
import { Basis, type Snapshot } from './lp/basis.js';
import { Simplex } from './lp/simplex.js';
import { approximationError, isApproximate, refinedWhereBest } from './refinement.js';
import { boundWork, loadWork, refinementWork } from './work.js';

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

/** The curves that sell each type an amount in her domain. None of them earns more than `bound`. */
interface Node {
  readonly domains: readonly Domain[];
  readonly bound: number;
  /** Where the simplex method left off when it found that bound. */
  readonly start?: Snapshot;
}

/** How many branches are tried out before one is chosen. Each costs two linear programs. */
const TRIALS = 6;
/** The best-bound order proves; a dive to a leaf now and then finds curves. */
const DIVE_EVERY = 50;
/** A search with less work than this, about a tenth of a second, reports no progress. */
const QUICK = 3e7;
/** The simplex method goes this far past the cutoff, so that the recomputed bound is below it too. */
const CUTOFF_MARGIN = 1e-11;
/** Only a guard against cycling: a program that is cut short still gives a true bound. */
const pivotLimit = (types: number) => 200 + 60 * types;
/** Local search proves nothing, so curves that merely come close get one part in this many of the work. */
const LOCAL_SEARCH_PARTS = 10;
/** Branching cannot close what approximation adds to the gap, so refine if that is over this share. */
const REFINE_ABOVE = 1 / 4;
/** A domain that would keep over this share of its knots is left whole, so that nodes share domains. */
const PRUNE_UP_TO = 0.7;
/** Each half's drop gets the gap over this added, so that a drop of 0 still lets the other half count. */
const LEAST_DROP_PARTS = 1000;

/** Branch and bound over the amounts sold to each type; see docs/background/planner.md. All weights are positive. */
export class Search {
  readonly #simplex: Simplex;
  /** The basis from which each trial of a branch starts. */
  readonly #parent: Basis;
  readonly #incumbent: Incumbent;
  readonly #open = new Heap<Node>();
  /** The highest bound of anything discarded. */
  #discarded = 0;
  /** Work that neither the simplex method nor the incumbent counts. */
  #overhead = 0;

  constructor(
    private readonly market: Market,
    private readonly weights: readonly number[],
    private readonly roots: readonly Domain[],
    private readonly limits: SearchLimits,
  ) {
    this.#simplex = new Simplex(weights);
    this.#parent = new Basis(weights);
    this.#incumbent = new Incumbent(weights, limits.known);
  }

  /** `steps` is empty if nothing beats what was known. */
  run(): { steps: readonly Step[]; upperBound: number; work: number } {
    // Nobody pays more than 1.
    let node: Node | undefined = { domains: this.roots, bound: 1 };
    for (let taken = 0; node; taken++) {
      this.#descend(node, taken % DIVE_EVERY === 0);
      node = this.#hasWorkLeft && this.#openBound > this.#cutoff ? this.#open.pop() : undefined;
    }
    const { steps, revenue } = this.#incumbent;
    return { steps, upperBound: Math.max(revenue, this.#discarded, this.#openBound), work: this.#work };
  }

  get #work(): number {
    return this.#simplex.work + this.#incumbent.work + this.#overhead;
  }

  get #hasWorkLeft(): boolean {
    return this.#work < this.limits.work;
  }

  /** A node whose bound is at most this is not worth searching. */
  get #cutoff(): number {
    return this.#incumbent.revenue + this.limits.tolerance;
  }

  get #openBound(): number {
    return this.#open.top?.bound ?? 0;
  }

  /** Whether curves with this bound can be dropped. If so, the final upper bound will allow for them. */
  #discards(bound: number): boolean {
    if (bound > this.#cutoff) return false;
    this.#discarded = Math.max(this.#discarded, bound);
    return true;
  }

  /** Expands a node, and goes on with an only child or, in a dive, with the better one. The rest wait. */
  #descend(start: Node, isDive: boolean): void {
    let node: Node | undefined = start;
    while (node) {
      const children: Node[] = this.#expand(node).sort((a, b) => a.bound - b.bound);
      node = (isDive || children.length === 1) && this.#hasWorkLeft ? children.pop() : undefined;
      for (const child of children) this.#open.push(child);
      if (this.#work > QUICK) this.limits.onProgress?.(this.#work / this.limits.work);
    }
  }

  /** The nodes that replace this one: none if it is settled. */
  #expand(node: Node): Node[] {
    if (this.#discards(node.bound)) return [];
    this.#loadBasis(node);
    const proof = this.#solve(node.domains);
    const bound = Math.min(node.bound, proof.value);
    if (this.#discards(bound)) return [];

    const lotteries = lotteriesOf(this.#simplex.basis, node.domains);
    this.#improveIncumbent(lotteries, node.domains, bound);
    if (this.#discards(bound)) return [];
    if (!this.#hasWorkLeft) return [{ ...node, bound }];

    const branches = branchesFrom(this.market, lotteries, node.domains);
    const isRefinable = isApproximate(lotteries, node.domains);
    if (isRefinable && (branches.length === 0 || this.#isTooCoarse(lotteries, node.domains, bound))) {
      return [{ domains: node.domains.map((domain, type) => this.#refine(domain, proof, type)), bound }];
    }
    const domains = node.domains.map((domain, type) => this.#prune(domain, proof, type));
    const splits = branches.length > 0 ? branches : halvings(this.market, domains);
    if (splits.length > 0) return this.#branch(splits.slice(0, TRIALS), domains, bound);
    // A single amount for every type: the curve that prices them settles the node.
    this.#incumbent.consider(domains.map(({ knots }) => knots[0]));
    return [];
  }

  #loadBasis({ start, domains }: Node): void {
    const { basis } = this.#simplex;
    if (!start || !basis.load(start)) basis.reset(domains);
    this.#overhead += loadWork(basis.inverse.size);
  }

  #solve(domains: readonly Domain[]): Bound {
    this.#simplex.solve(domains, this.#cutoff - CUTOFF_MARGIN, pivotLimit(domains.length));
    this.#overhead += boundWork(domains);
    return boundFrom(this.#simplex.basis.flows(), this.weights, domains);
  }

  /** Rounds the lotteries to a real curve, and searches around it if it is the best yet or comes close. */
  #improveIncumbent(lotteries: readonly Lottery[], domains: readonly Domain[], bound: number): void {
    const incumbent = this.#incumbent;
    const sold = lotteries.map((lottery, type) => rounded(this.market, lottery, domains[type]));
    const before = incumbent.revenue;
    const revenue = incumbent.consider(sold);
    if (bound <= this.#cutoff) return;
    const isRoot = domains === this.roots;
    const isClose = before - revenue < bound - before;
    const isAffordable = incumbent.work < this.#work / LOCAL_SEARCH_PARTS;
    if (isRoot || revenue > before || (isClose && isAffordable)) incumbent.searchAround(sold, this.roots);
    if (isRoot) {
      const known = this.limits.amounts.map((amount) => knotAt(this.market, amount));
      incumbent.searchAround(known, this.roots);
    }
  }

  #isTooCoarse(lotteries: readonly Lottery[], domains: readonly Domain[], bound: number): boolean {
    const error = approximationError(lotteries, domains, this.weights, this.#simplex.basis.flows());
    return error > (bound - this.#incumbent.revenue) * REFINE_ABOVE;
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
      const kept = children.filter((child) => !this.#discards(child.bound));
      if (kept.length < 2) return kept;
      tried.push(kept);
    }
    const least = (bound - this.#cutoff) / LEAST_DROP_PARTS;
    return bestBy(tried, ([a, b]) => (bound - a.bound + least) * (bound - b.bound + least));
  }

  /** Drops the amounts that the flows rule out. */
  #prune(domain: Domain, proof: Bound, type: number): Domain {
    const promising = proof.losses[type].map((loss) => !this.#discards(proof.value - loss));
    const keepsMost = promising.filter(Boolean).length > PRUNE_UP_TO * promising.length;
    return keepsMost ? domain : pruned(domain, promising);
  }

  #refine(domain: Domain, proof: Bound, type: number): Domain {
    const kept = this.#prune(domain, proof, type);
    const losses = proof.losses[type];
    const keptLosses =
      kept === domain ? losses : kept.knots.map((knot) => losses[domain.knots.indexOf(knot)]);
    this.#overhead += refinementWork(this.weights.length, kept.knots.length);
    return refinedWhereBest(this.market, kept, keptLosses);
  }
}
