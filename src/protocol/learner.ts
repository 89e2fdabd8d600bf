import type { Market } from '../market/market.js';
import type { Candidate } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { Feedback } from './messages.js';
import type { Params } from './params.js';
import { warnOfMisspelt } from './plug-in.js';

/** Follows the name of whatever needs valuations in a run whose seller has none. */
export const NEEDS_BELIEFS =
  'needs valuations, and the seller is told none. Use --learner explore, which finds them, or give her beliefs, as with --set beliefs.error=0.01.';

/** Candidates that grow during the run, unless the prices are a grid or have `grow: false`. */
export interface Frontier {
  /** The curves so far. Once one is added this is a new list, with that curve at its end. */
  readonly candidates: readonly Candidate[];
  /**
   * Call it in every round, with one weight for each type. Now and then it asks the planner for a curve that
   * beats the candidates at those weights. It says whether one was added.
   */
  readonly grow: (round: number, weights: ArrayLike<number>) => boolean;
}

/** All that a learner is told. It never sees the mix of buyers, or the type of one who walks away. */
export interface LearnerContext {
  /** As the seller believes it to be. `candidates`, `frontier`, `plan` and `evaluate` follow it. */
  readonly market: Market;
  /** With `beliefs: none`: `market` has only its size and names, and whatever needs a valuation throws. */
  readonly isBlind: boolean;
  /** The scenario's `prices`: curves chosen without knowing who will come. Computed on first use. */
  readonly candidates: readonly Candidate[];
  /** A shorter list, which is ready sooner and then grows. Computed on first use. */
  readonly frontier: Frontier;
  /** The names of her rivals, if she has any. Their curves come with each round's feedback. */
  readonly rivals?: readonly string[];
  /** With rivals: her place among the sellers. Ours has seat 0. */
  readonly seat?: number;
  /** The horizon, T. */
  readonly rounds: number;
  /** Uniform on [0, 1): the learner's own stream of the run's seed. */
  readonly random: () => number;
  /** The planner: the best curve of the scenario's `prices` for these weights, one per type. */
  readonly plan: (weights: readonly number[]) => Candidate;
  /** What each type would do if these steps were posted. */
  readonly evaluate: (steps: readonly Step[]) => Candidate;
  /** The values of the learner's own `params`. */
  readonly params: Params;
  /** Adds values to a trace, and does nothing otherwise. Pass a function for any that take time to work out. */
  readonly note: (values: object | (() => object)) => void;
}

export interface Learner {
  /** This round's curve: steps, or a candidate. */
  post(round: number): readonly Step[] | Candidate;
  observe(feedback: Feedback): void;
  /** State as plain JSON, for checkpoints. Without it, `resume` feeds the learner the logged rounds again. */
  save?(): unknown;
  restore?(state: unknown): void;
}

export interface LearnerDefinition {
  readonly name: string;
  /** Parameters with their defaults, which `--set learner.NAME=VALUE` changes. */
  readonly params?: Params;
  readonly create: (context: LearnerContext) => Learner;
}

/** Gives a plug-in learner its types. */
export function defineLearner(definition: LearnerDefinition): LearnerDefinition {
  return warnOfMisspelt('defineLearner', definition, ['name', 'params', 'create']);
}
