import { frozenSteps, type Step } from '../../../../src/market/steps.js';
import { bestBy } from '../../../../src/market/weights.js';
import type { BoundedList, BoundsPlanner } from '../../../../src/protocol/planners.js';
import type { Learner } from '../../../../src/protocol/learner.js';
import type { Feedback } from '../../../../src/protocol/messages.js';
import type { Knowledge } from './knowledge.js';
import type { Revision } from './revisions.js';

/** The first is for buyers who keep to their answers, and the others for ever noisier ones. */
const MARGINS = [0, 0.003, 0.01, 0.03, 0.06, 0.12, 0.25, 0.5];
/** Single prices to fall back on, each half of the one before. */
const FALLBACKS = 16;
const RESTARTS = 100;

interface TrialState extends Pick<BoundedList, 'steps' | 'worth'> {
  readonly sums?: readonly [rounds: number, total: number, squares: number];
}

/** A list, and what it has earned. */
class Trial {
  readonly steps: readonly Step[];
  readonly #planned: number;
  /** The most that one buyer can pay. */
  readonly #most: number;
  #rounds: number;
  #total: number;
  #squares: number;

  constructor({ steps, worth, sums = [0, 0, 0] }: TrialState, { findsScale }: Revision) {
    this.steps = frozenSteps(steps);
    this.#planned = worth;
    this.#most = findsScale ? Math.max(...steps.map(({ price }) => price)) : 1;
    [this.#rounds, this.#total, this.#squares] = sums;
  }

  save(): TrialState {
    return { steps: this.steps, worth: this.#planned, sums: [this.#rounds, this.#total, this.#squares] };
  }

  record(payment: number): void {
    this.#rounds++;
    this.#total += payment;
    this.#squares += payment ** 2;
  }

  /** What it was planned to earn, unless its payments show that it earns less (an empirical Bernstein bound). */
  hope(evidence: number): number {
    const rounds = this.#rounds;
    if (rounds === 0) return this.#planned;
    const mean = this.#total / rounds;
    const variance = Math.max(0, this.#squares / rounds - mean ** 2);
    return Math.min(
      this.#planned,
      mean + Math.sqrt((2 * variance * evidence) / rounds) + (this.#most * evidence) / rounds,
    );
  }
}

export interface SettledState {
  readonly trials: readonly TrialState[];
  /** The position of the list that is being posted, and for how many more rounds. */
  readonly posted: number;
  readonly left: number;
}

/** The best list for what is known, others with ever wider margins, and any single prices. */
export function settle(
  knowledge: Knowledge,
  planner: BoundsPlanner,
  near: BoundedList | undefined,
): SettledState {
  const plan = (margin: number) =>
    planner(knowledge.bounds(margin), knowledge.weights, { near, restarts: RESTARTS });
  const fallbacks = knowledge.revision.findsScale ? singlePrices(knowledge) : [];
  return { trials: [...MARGINS.map(plan), ...fallbacks], posted: 0, left: 0 };
}

/** Somebody has paid the first of these, so a list that earns nothing always has a better one beside it. */
function singlePrices(knowledge: Knowledge): TrialState[] {
  return Array.from({ length: FALLBACKS }, (_, k) => {
    const price = knowledge.surePrice / 2 ** k;
    return { steps: [{ upTo: knowledge.size, price }], worth: knowledge.sureRevenue(price) };
  });
}

/** Posts whichever of those lists promises most. */
export class Settled implements Learner {
  readonly #trials: Trial[];
  readonly #evidence: number;
  #posted: Trial;
  #left: number;

  constructor(
    { trials, posted, left }: SettledState,
    horizon: number,
    private readonly revision: Revision,
  ) {
    this.#trials = trials.map((state) => new Trial(state, revision));
    this.#evidence = revision.patience * Math.log(horizon);
    this.#posted = this.#trials[posted];
    this.#left = left;
  }

  post(): readonly Step[] {
    if (this.#left === 0) {
      this.#posted = bestBy(this.#trials, (trial) => trial.hope(this.#evidence));
      this.#left = this.revision.roundsPerChoice;
    }
    return this.#posted.steps;
  }

  observe(feedback: Feedback): void {
    this.#posted.record(feedback.kind === 'sale' ? feedback.payment : 0);
    this.#left--;
  }

  save(): SettledState {
    return {
      trials: this.#trials.map((trial) => trial.save()),
      posted: this.#trials.indexOf(this.#posted),
      left: this.#left,
    };
  }
}
