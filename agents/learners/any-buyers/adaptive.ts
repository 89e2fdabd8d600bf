import type { Candidate } from '../../../src/market/offer.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import type { Feedback } from '../../../src/protocol/messages.js';
import { Audits } from './adaptive/audits.js';
import { Block, letsMoreIn } from '../support/block.js';
import { Forecast } from '../support/forecast.js';
import { Safeguard } from './adaptive/safeguard.js';
import { Standings } from './adaptive/standings.js';
import { Leader } from '../support/leader.js';

/** A curve stays for a random number of rounds up to this, which saves time, and which no season can keep step with. */
const LONGEST_BLOCK = 16;
/** The safeguard's regret grows with the root of a block's length. */
const LONGEST_GUARDED_BLOCK = 4;

export const adaptive = describeLearner({
  name: 'adaptive',
  group: 'any buyers',
  description: 'Follows the mix, whether it is steady or changes; it has no proven limit on its regret',
  options: {},
  uses: 'frontier',
  create: (context) => new Adaptive(context),
});

/**
 * Posts the best candidate for an optimistic forecast of who comes now. It audits those whom it prices out,
 * and gives way to any fixed curve that would have earned much more. docs/background/adaptive.md has the formulas.
 */
class Adaptive implements Learner {
  readonly #forecast: Forecast;
  readonly #standings: Standings;
  readonly #safeguard: Safeguard;
  readonly #audits: Audits;
  #leader: Leader;
  /** The forecast's curve. */
  #advised: Candidate;
  readonly #block: Block;
  /** The most rounds that the block could have had, and how many it has left. */
  #longest = 1;
  #left = 0;
  /** An audit is a block of one round, inside another. */
  readonly #audit: Block;
  #isAuditing = false;

  constructor(private readonly context: LearnerContext) {
    const { candidates } = context.frontier;
    this.#forecast = new Forecast(context.market.types.length);
    this.#standings = new Standings(candidates);
    this.#safeguard = new Safeguard(this.#standings, context.rounds);
    this.#audits = new Audits(this.#standings);
    this.#leader = new Leader(candidates);
    this.#advised = candidates[0];
    this.#block = new Block(candidates[0]);
    this.#audit = new Block(candidates[0]);
  }

  post(round: number): Candidate {
    if (this.#left === 0) this.#openBlock(round);
    const audited = this.#audits.chance > 0 ? this.#audits.draw(this.context.random()) : undefined;
    this.#isAuditing = audited !== undefined;
    if (audited) this.#audit.open(audited);
    this.context.note(this.#thoughts);
    return audited ?? this.#block.curve;
  }

  observe(feedback: Feedback): void {
    const type = feedback.kind === 'sale' ? feedback.typeIndex : undefined;
    if (this.#isAuditing) return this.#closeAudit(type);
    this.#block.count(type);
    this.#left--;
    if (this.#left === 0) this.#learnFrom(this.#block);
  }

  save() {
    const { candidates } = this.context.frontier;
    return {
      advised: candidates.indexOf(this.#advised),
      block: this.#block.save(candidates),
      longest: this.#longest,
      left: this.#left,
      audits: this.#audits.save(candidates),
      forecast: this.#forecast.save(),
      forecastWeight: this.#safeguard.forecastWeight,
      arrivals: [...this.#standings.arrivals],
      earned: this.#standings.earned,
    };
  }

  restore(state: ReturnType<Adaptive['save']>): void {
    const { candidates } = this.context.frontier;
    this.#takeCandidates();
    this.#advised = candidates[state.advised];
    this.#block.restore(state.block, candidates);
    this.#longest = state.longest;
    this.#left = state.left;
    this.#audits.restore(state.audits, candidates);
    this.#forecast.restore(state.forecast);
    this.#safeguard.forecastWeight = state.forecastWeight;
    this.#standings.arrivals.set(state.arrivals);
    this.#standings.earned = state.earned;
  }

  readonly #thoughts = () => ({
    weights: this.#forecast.weights(),
    isAudit: this.#isAuditing,
    isGuarded: this.#safeguard.isActive,
  });

  #openBlock(round: number): void {
    const { frontier, random } = this.context;
    const weights = this.#forecast.weights();
    if (frontier.grow(round, weights)) this.#takeCandidates();
    const before = this.#advised;
    this.#advised = this.#leader.best(weights);
    const { isActive } = this.#safeguard;
    const limit = isActive ? LONGEST_GUARDED_BLOCK : LONGEST_BLOCK;
    // A curve that lets more types in may be only a look at them, and then one round can be enough.
    this.#longest = letsMoreIn(this.#advised, before) ? 1 : Math.min(limit, 2 * this.#longest);
    this.#left = 1 + Math.floor(random() * this.#longest);
    const curve = isActive ? this.#safeguard.draw(this.#advised, random) : this.#advised;
    if (curve !== this.#block.curve) this.#audits.expire();
    this.#block.open(curve);
    this.#audits.plan(round, this.#block);
  }

  /** An audit also stands for the 1 / P_i - 1 rounds in which type i was only guessed at, and corrects that guess. */
  #closeAudit(type: number | undefined): void {
    const { buys } = this.#block;
    this.#audit.count(type);
    if (type === undefined || !buys[type]) {
      const corrections = this.#forecast.sharesOfWalkers(buys).map((guess, i) => {
        const isShown = !buys[i] && this.#audit.buys[i];
        return isShown ? (Number(i === type) - guess) * (1 / this.#audits.chanceOfSeeing(i) - 1) : 0;
      });
      this.#count(corrections, this.#block.curve);
    }
    this.#learnFrom(this.#audit);
    this.#audits.expire();
  }

  #learnFrom(block: Block): void {
    this.#count(this.#forecast.counts(block), block.curve);
    this.#forecast.add(block);
  }

  #count(arrivals: Float64Array, posted: Candidate): void {
    this.#standings.add(arrivals, posted);
    this.#safeguard.add(arrivals, this.#advised, posted);
  }

  #takeCandidates(): void {
    const { candidates } = this.context.frontier;
    this.#leader = new Leader(candidates);
    this.#standings.choose(candidates);
  }
}
