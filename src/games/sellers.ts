import type { Checkpoint } from '../log/format.js';
import { typeNames } from '../market/market.js';
import type { Offer } from '../market/offer.js';
import { sameSteps, type Step } from '../market/steps.js';
import type { Strategy } from '../protocol/agents.js';
import { historyOf, inRound, nextChange } from '../protocol/history.js';
import { feedbackOf, type Round } from '../protocol/messages.js';
import type { History } from '../protocol/spec.js';
import type { Resolved } from '../scenario/resolve.js';
import { RunError } from '../support/errors.js';
import type { PlannedMarket } from './planned-market.js';
import { Seller, type SellerOptions } from './seller.js';

/** Where a run that has a log is taken up. */
export interface Start {
  /** The first round in which the agents must act. */
  readonly round: number;
  /** The log's last one before that round. */
  readonly checkpoint?: Checkpoint;
}

/** Whoever sells in each round. That is one seller, unless the run is a branch that has changed its learner. */
export class Sellers {
  readonly strategy: Strategy;
  /** The rounds that the learner need not see: another one played them, or a checkpoint covers them. */
  readonly skipped: number;
  current: Seller;
  readonly #history: History;
  readonly #names: readonly string[];
  #due: number;

  constructor(
    private readonly scenario: Resolved,
    private readonly planned: PlannedMarket,
    private readonly options: SellerOptions & { readonly start?: Start },
  ) {
    const { round = 1, checkpoint } = options.start ?? {};
    this.#history = historyOf(scenario.spec);
    this.#names = typeNames(scenario.spec.market);
    const turn = inRound(this.#history.learners, round);
    this.current = new Seller(scenario, planned, turn, options);
    this.skipped = Math.max(turn.after, checkpoint?.round ?? 0);
    if (checkpoint && checkpoint.round > turn.after) this.current.restore(checkpoint);
    this.#due = this.skipped + 1;
    this.strategy = scenario.spec.history ? this.#following() : this.current.learner;
  }

  /** Takes the learner through a logged round, and fails with `cure` if it posts another curve. */
  retrace(logged: Round, cure: string): void {
    if (logged.round <= this.skipped) return;
    try {
      checkPosted(this.strategy.post(logged.round), logged, cure);
      this.strategy.observe(feedbackOf(logged, this.#names));
      this.current.reveal(logged.type);
    } catch (error) {
      throw new RunError(logged.round, error);
    }
  }

  /** A learner that takes over counts its rounds from 1, as any learner does. */
  #following(): Strategy {
    return {
      post: (round) => {
        if (round === this.#due) this.#enter(round);
        return this.current.learner.post(round - this.current.turn.after);
      },
      observe: (feedback) => {
        const { learner, turn } = this.current;
        learner.observe(turn.after > 0 ? { ...feedback, round: feedback.round - turn.after } : feedback);
      },
    };
  }

  #enter(round: number): void {
    const { learners, seeds } = this.#history;
    const turn = inRound(learners, round);
    if (turn !== this.current.turn)
      this.current = new Seller(this.scenario, this.planned, turn, this.options);
    this.current.luck.enter(round);
    this.#due = nextChange([...learners, ...seeds], round + 1);
  }
}

export function checkPosted({ steps }: Offer, logged: Round, cure: string): void {
  if (sameSteps(steps, logged.offer.steps)) return;
  throw new Error(
    `the learner posts ${spelled(steps)}, but the log has ${spelled(logged.offer.steps)}. ${cure}`,
  );
}

function spelled(steps: readonly Step[]): string {
  return steps.map(({ upTo, price }) => `${price} up to ${upTo}`).join(', ');
}
