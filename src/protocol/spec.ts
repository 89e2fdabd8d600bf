import type { MarketSpec } from '../market/market.js';
import type { PricesSpec } from '../market/prices.js';
import type { Step } from '../market/steps.js';

/** Types are given by position and weights are normalised. */
export type BuyersSpec =
  | { readonly kind: 'stochastic'; readonly weights: readonly number[] }
  | { readonly kind: 'cycle'; readonly pattern: readonly number[] }
  | { readonly kind: 'drift'; readonly from: readonly number[]; readonly to: readonly number[] }
  | {
      readonly kind: 'phases';
      readonly phases: readonly { readonly rounds: number; readonly buyers: BuyersSpec }[];
    }
  | { readonly kind: 'sequence'; readonly file: string; readonly repeat: boolean; readonly encoding?: string }
  | { readonly kind: 'generator' };

export type LearnerSpec =
  | { readonly kind: 'ucb' | 'thompson' | 'greedy' | 'flat' | 'ucb1' | 'oracle' | 'full-information' }
  | { readonly kind: 'ftpl'; readonly theta?: number }
  | { readonly kind: 'hedge' | 'exp3'; readonly eta?: number }
  | { readonly kind: 'tracking'; readonly window?: number }
  | { readonly kind: 'fixed'; readonly steps: readonly Step[] }
  | { readonly kind: 'plug-in'; readonly name: string };

export type Seed = number | string;

/** A scenario with every default filled in and every file read: plain JSON, which logs and jobs carry. */
export interface Spec {
  readonly name: string;
  readonly market: MarketSpec;
  readonly buyers: BuyersSpec;
  readonly learner: LearnerSpec;
  readonly prices: PricesSpec;
  readonly rounds: number;
  readonly seed: Seed;
  readonly effort: number;
}

/** The files that a spec cannot carry: code, and sequences of buyers. Paths are absolute. */
export interface Sources {
  /** The module that holds the generators, or the plug-in if `learner` is absent. */
  readonly scenario?: string;
  readonly learner?: string;
  readonly files: readonly { readonly path: string; readonly sha256: string }[];
}

export function learnerName(learner: LearnerSpec): string {
  return learner.kind === 'plug-in' ? learner.name : learner.kind;
}
