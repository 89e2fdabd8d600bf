import type { Candidate } from '../../../../src/market/offer.js';
import type { Block } from '../../support/block.js';
import type { Standings } from './standings.js';

/** These keep the error of the estimates small beside a curve's distance: its variance, and its jump at one audit. */
const AGAINST_VARIANCE = 1.5;
const AGAINST_JUMPS = 3;
/** No curve counts as nearer than this many times sqrt(t). */
const LEAST_DISTANCE = 2;
/** The most of the rounds that audits may take. */
const MOST_AUDITED = 0.4;
/** A distance moves by at most 1 a round, so a plan is kept for this share of the least distance, in rounds. */
const KEPT_FOR = 0.05;

/**
 * Single rounds, at random, in which a type that is priced out gets a curve that she buys. Without them, those
 * who walk away could change into others unnoticed. The farther that curve is behind, the rarer the audit.
 */
export class Audits {
  /** The chance of an audit in each round of the block. */
  chance = 0;
  /** Per type that walks away: her curve, and its chance. */
  #planned: { readonly curve: Candidate; readonly chance: number }[] = [];
  #due = 0;

  constructor(private readonly standings: Standings) {}

  /**
   * Type i would pay r_i for her curve, which is b behind the seller, and at most v_i for any. With d = b + 2 sqrt t,
   * and H buyers so far of the types that now walk away, she must be seen with chance 1.5 H (r_i / d)² + 3 v_i / d.
   */
  plan(round: number, { buys, walkers }: Block): void {
    if (round < this.#due) return;
    this.#due = Number.MAX_SAFE_INTEGER;
    this.chance = 0;
    if (this.#planned.length > 0) this.#planned = [];
    // If one type alone walks away, each no-sale is hers.
    if (walkers < 2) return;
    let hidden = 0;
    for (let type = 0; type < buys.length; type++)
      if (!buys[type]) hidden += Math.max(0, this.standings.arrivals[type]);
    // A curve for a poor type mostly shows the richer ones too.
    for (const type of this.standings.poorestFirst) {
      const curve = buys[type] ? undefined : this.standings.bestFor(type);
      if (!curve) continue;
      const behind = Math.max(0, -this.standings.regretTo(curve));
      const distance = behind + LEAST_DISTANCE * Math.sqrt(round);
      this.#due = Math.min(this.#due, round + KEPT_FOR * distance);
      const wanted =
        AGAINST_VARIANCE * hidden * (curve.payments[type] / distance) ** 2 +
        (AGAINST_JUMPS * this.standings.highestPayments[type]) / distance;
      const chance = Math.min(wanted - this.chanceOfSeeing(type), MOST_AUDITED / walkers);
      if (chance <= 0) continue;
      this.#planned.push({ curve, chance });
      this.chance += chance;
    }
  }

  /** The next block needs a new plan: it has another curve, or an audit has moved the estimates. */
  expire(): void {
    this.#due = 0;
  }

  /** The curve at a point of [0, 1), if that falls on an audit. */
  draw(point: number): Candidate | undefined {
    if (point >= this.chance) return undefined;
    let left = point;
    for (const { curve, chance } of this.#planned) {
      left -= chance;
      if (left < 0) return curve;
    }
    return undefined;
  }

  /** P_i: the chance that a round of this block shows a type who walks away from its curve. */
  chanceOfSeeing(type: number): number {
    let total = 0;
    for (const { curve, chance } of this.#planned) if (curve.buys[type]) total += chance;
    return total;
  }

  save(candidates: readonly Candidate[]) {
    const planned = this.#planned.map(({ curve, chance }) => ({ curve: candidates.indexOf(curve), chance }));
    return { planned, due: this.#due };
  }

  restore({ planned, due }: ReturnType<Audits['save']>, candidates: readonly Candidate[]): void {
    this.#due = due;
    this.#planned = planned.map(({ curve, chance }) => ({ curve: candidates[curve], chance }));
    this.chance = planned.reduce((total, { chance }) => total + chance, 0);
  }
}
