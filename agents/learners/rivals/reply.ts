import type { Candidate } from '../../../src/market/offer.js';
import type { PostedCurve } from '../../../src/market/offers.js';
import { TIE } from '../../../src/market/purchase.js';
import { advantageOf, reservesOf } from '../../../src/market/reserves.js';
import { sameSteps, type Step } from '../../../src/market/steps.js';
import { sum } from '../../../src/market/weights.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { positive } from '../../../src/protocol/fields.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import type { Feedback } from '../../../src/protocol/messages.js';
import type { ReplyPlanner } from '../../../src/protocol/planners.js';

const DEFAULT_TICK = 0.001;
/** Each time that she is undercut again her tick doubles, up to this, so that a price war takes few searches. */
const LARGEST_TICK = 0.1;
/** A reply that earns less than this share of the highest value is not worth posting. */
const LEAST_GAIN = 1e-6;
/** She may search this often at once, and once more in every so many rounds. */
const FIRST_SEARCHES = 200;
const ROUNDS_PER_SEARCH = 1000;
/** While the rivals stand still, she searches whenever the rounds have grown by this factor. */
const SEARCH_GROWTH = 1.2;
/** Between searches she picks among the replies that she found last, this often. */
const KEPT_REPLIES = 16;
const ROUNDS_PER_PICK = 16;

export const reply = describeLearner({
  name: 'reply',
  group: 'rivals',
  description:
    "Posts what earns most against the rivals' last curves, a little cheaper; the default against rivals",
  options: {
    tick: positive
      .lt(1)
      .optional()
      .describe(`The share by which the seller undercuts. Default: ${DEFAULT_TICK}.`),
  },
  uses: 'no list',
  create: (context, { tick = DEFAULT_TICK }, planners) => new Replier(context, planners.reply, tick),
});

interface State {
  /** By type: the rounds in which she would have bought from this seller, and those of them in which she did. */
  couldBuy: number[];
  seen: number[];
  /** By type: the utility that the rivals offered in the last round. */
  reserves: number[];
  /** Their sum at the last search. */
  answered: number;
  tick: number;
  searches: number;
  /** The round of the next search, if the rivals stand still. */
  due: number;
  haveRivalsMoved: boolean;
}

/** A curve, with the utility that each type has from it. */
interface Reply {
  readonly curve: Candidate;
  readonly utilities: readonly number[];
}

class Replier implements Learner {
  #state: State;
  #replies: Reply[] = [];
  #posted: Reply;
  readonly #weights: number[];
  readonly #leastGain: number;
  readonly #reserves = new WeakMap<readonly PostedCurve[], number[]>();
  readonly #thoughts = () => ({
    weights: this.#weights,
    reserves: this.#state.reserves,
    tick: this.#state.tick,
  });

  constructor(
    private readonly context: LearnerContext,
    private readonly search: ReplyPlanner,
    private readonly leastTick: number,
  ) {
    const { size, types } = context.market;
    const zeros = () => types.map(() => 0);
    const highest = Math.max(...types.map(({ value }) => value(size)));
    const counts = { couldBuy: zeros(), seen: zeros(), reserves: zeros() };
    this.#state = { ...counts, answered: 0, tick: leastTick, searches: 0, due: 1, haveRivalsMoved: false };
    this.#weights = zeros();
    this.#leastGain = LEAST_GAIN * highest;
    this.#posted = this.#replyOf([{ upTo: size, price: highest }]);
  }

  post(round: number): Candidate {
    const state = this.#state;
    const wantsSearch = state.haveRivalsMoved || round >= state.due;
    if (!wantsSearch && round % ROUNDS_PER_PICK !== 0) return this.#posted.curve;
    this.#weigh();
    if (wantsSearch && state.searches < FIRST_SEARCHES + round / ROUNDS_PER_SEARCH) this.#findReply(round);
    this.#pick();
    this.context.note(this.#thoughts);
    state.haveRivalsMoved = false;
    return this.#posted.curve;
  }

  observe(feedback: Feedback): void {
    const state = this.#state;
    if (feedback.rivals) this.#see(feedback.rivals);
    const { utilities } = this.#posted;
    const buyer = feedback.kind === 'sale' ? feedback.typeIndex : undefined;
    for (let type = 0; type < utilities.length; type++) {
      // A tie is settled by a draw, which says nothing of the mix.
      if (utilities[type] <= state.reserves[type] + TIE) continue;
      state.couldBuy[type]++;
      if (type === buyer) state.seen[type]++;
    }
  }

  save(): unknown {
    const stepsOf = ({ curve }: Reply) => curve.steps;
    return {
      ...structuredClone(this.#state),
      posted: stepsOf(this.#posted),
      replies: this.#replies.map(stepsOf),
    };
  }

  restore({ posted, replies, ...state }: State & { posted: Step[]; replies: Step[][] }): void {
    this.#state = structuredClone(state);
    this.#posted = this.#replyOf(posted);
    this.#replies = replies.map((steps) => this.#replyOf(steps));
  }

  #see(rivals: readonly PostedCurve[]): void {
    const state = this.#state;
    const reserves = this.#reserves.get(rivals) ?? reservesOf(this.context.market, rivals);
    if (reserves === state.reserves) return;
    this.#reserves.set(rivals, reserves);
    state.haveRivalsMoved = reserves.some((reserve, type) => reserve !== state.reserves[type]);
    state.reserves = reserves;
  }

  /** Each type's share so far, and a little more while she has seldom been offered anything. */
  #weigh(): void {
    const { couldBuy, seen } = this.#state;
    for (let type = 0; type < seen.length; type++) {
      const rounds = couldBuy[type] + 1;
      this.#weights[type] = seen[type] / rounds + 1 / Math.sqrt(rounds);
    }
  }

  #findReply(round: number): void {
    const state = this.#state;
    const offered = sum(state.reserves);
    const isUndercutAgain = offered > state.answered && state.searches > 1;
    state.tick = isUndercutAgain
      ? Math.max(this.leastTick, Math.min(LARGEST_TICK, 2 * state.tick))
      : this.leastTick;
    state.answered = offered;
    state.searches++;
    // If the rivals stop here, she should not keep a large tick for long.
    state.due = isUndercutAgain ? round + ROUNDS_PER_PICK : Math.ceil(round * SEARCH_GROWTH);
    const steps = this.search(
      this.#weights.map((weight, type) => ({ type, weight, reserve: state.reserves[type] })),
    );
    if (!steps) return;
    const found = this.#replyOf(steps.map(({ upTo, price }) => ({ upTo, price: price * (1 - state.tick) })));
    const others = this.#replies.filter(({ curve }) => !sameSteps(curve.steps, found.curve.steps));
    this.#replies = [found, ...others].slice(0, KEPT_REPLIES);
  }

  /** If no reply earns anything, she stays put. */
  #pick(): void {
    const { reserves } = this.#state;
    let most = this.#leastGain;
    for (const each of this.#replies) {
      let earned = 0;
      for (let type = 0; type < reserves.length; type++)
        if (each.utilities[type] > reserves[type] + TIE)
          earned += this.#weights[type] * each.curve.payments[type];
      if (earned <= most) continue;
      most = earned;
      this.#posted = each;
    }
  }

  #replyOf(steps: readonly Step[]): Reply {
    const { market, evaluate } = this.context;
    const curve = evaluate(steps);
    return { curve, utilities: market.types.map((_, type) => advantageOf(market, curve, type, 0)) };
  }
}
