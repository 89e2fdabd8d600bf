import type { Bounds } from '../market/guarantee.js';
import type { Shoppers } from '../market/reserves.js';
import type { Step } from '../market/steps.js';
import type { VariedSearch } from '../market/varied.js';
import type { Frontier } from './learner.js';

export interface BoundedList {
  readonly steps: readonly Step[];
  /** The amount that is meant for each type, or 0. */
  readonly amounts: readonly number[];
  /** What it is sure to earn per buyer. */
  readonly worth: number;
}

/**
 * For a built-in learner that keeps its own bounds on the valuations: a list that is sure to earn much within
 * them, with steps at their amounts. It starts from `near`, and `restarts` says how long it looks further.
 */
export type BoundsPlanner = (
  bounds: readonly Bounds[],
  weights: readonly number[],
  search: { readonly near?: BoundedList; readonly restarts: number },
) => BoundedList;

/** For a built-in learner with rivals: the best curve within her terms for these buyers, unless none of them would pay. */
export type ReplyPlanner = (shoppers: readonly Shoppers[]) => readonly Step[] | undefined;

/** The searches that built-in learners have beside those of their context. */
export interface Planners {
  readonly withinBounds: BoundsPlanner;
  readonly reply: ReplyPlanner;
  /** In place of the context's `frontier`: one that is as fine as if a payment of `unit` were 1. */
  readonly fineFrontier: (unit: number) => Frontier;
  /** A good list within her tiers, for buyers whose budgets vary. */
  readonly varied: (search: VariedSearch) => readonly Step[];
}
