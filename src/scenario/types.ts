import type { BuiltInArrivals } from '../../agents/buyers/arrivals/registry.js';
import type { BuiltInBehaviour } from '../../agents/buyers/behaviours/registry.js';
import type { BuiltInLearner } from '../../agents/learners/registry.js';
import type { CurveOptions } from '../curves/options.js';
import type { GridSpec } from '../market/prices.js';
import type { Adversary, ArrivalsDefinition, BehaviourDefinition } from '../protocol/buyers.js';
import type { Descriptor, OptionsOf } from '../protocol/descriptors.js';
import type { Weights } from '../protocol/fields.js';
import type { LearnerDefinition } from '../protocol/learner.js';

export interface TypeInput {
  readonly name: string;
  /** What n points are worth, from 0 to 1. A function is sampled into a table, to within 1e-7. */
  readonly valuation:
    | { readonly kind: 'power-law'; readonly alpha: number; readonly beta: number; readonly gamma: number }
    | {
        readonly kind: 'table';
        readonly points: readonly (readonly number[])[];
        /** Marks the last points as fitted: `[n, low, high]` for each. Saved scenarios have it. */
        readonly band?: readonly (readonly number[])[];
        /** The highest value that a fit may reach. Default: 1. */
        readonly ceiling?: number;
      }
    | ((n: number) => number);
  /** Multiplies the valuation. Default: 1. */
  readonly budget?: number;
}

interface MarketOptions {
  /** N. For tables it defaults to the largest measured n. */
  readonly size?: number;
  /** Tables go on past their measured sizes by a fitted curve, and are not flat. */
  readonly extend?: boolean;
  /** Budgets by name. */
  readonly budgets?: Readonly<Record<string, number>>;
  /** Makes the budgets money, such as `USD`. They may then exceed 1. */
  readonly currency?: string;
}

export type MarketInput =
  | (MarketOptions & { readonly types: readonly TypeInput[] })
  | (MarketOptions &
      CurveOptions & {
        /** A file of learning curves, relative to the scenario. */
        readonly curves: string;
      });

export type BeliefsInput = 'none' | { readonly error: number } | MarketInput;

/** `{ kind, ...options }`, for each of these descriptors. */
type ByKind<Each> =
  Each extends Descriptor<infer Name, infer Shape>
    ? { readonly kind: Name } & OptionsOf<Shape, Nested>
    : never;

/** The bare name, for each of these descriptors that needs no option. */
type ByName<Each> =
  Each extends Descriptor<infer Name, infer Shape> ? (object extends OptionsOf<Shape> ? Name : never) : never;

/** An interface, because a type alias may not refer to itself through a type argument. */
interface Nested {
  readonly input: BuyersInput;
}

export type BuyersInput = ByKind<BuiltInArrivals> | Adversary | ArrivalsDefinition;
export type BehaviourInput = ByName<BuiltInBehaviour> | ByKind<BuiltInBehaviour> | BehaviourDefinition;
/** A learner in any language, which sells in the lines of `serve`. */
export interface ProgramInput {
  readonly kind: 'program';
  /** The program and its arguments. It starts in the scenario's folder. */
  readonly command: readonly string[];
  /** Default: that of the command's first file. */
  readonly name?: string;
  readonly params?: Scenario['params'];
  /** The files that it needs, besides the command's first. */
  readonly files?: readonly string[];
}

/** `fixed` needs one of its two options. */
export type LearnerInput =
  Exclude<ByName<BuiltInLearner>, 'fixed'> | ByKind<BuiltInLearner> | ProgramInput | LearnerDefinition;

export type PricesInput =
  | 'frontier'
  | GridSpec['kind']
  | { readonly kind: 'frontier'; /** Whether learners add to it. Default: true. */ readonly grow?: boolean }
  | (Omit<GridSpec, 'epsilon'> & { /** Default: 1 / sqrt(rounds). */ readonly epsilon?: number });

/** Another seller, who posts a curve in every round too. */
export interface RivalInput extends Pick<Scenario, 'beliefs' | 'margin' | 'tiers'> {
  readonly name: string;
  /** Default: `reply`. */
  readonly learner?: LearnerInput;
  /** How many data points she has. Default: the market's size. */
  readonly size?: number;
}

export interface Scenario {
  /** Default: the file's name. */
  readonly name?: string;
  /** For readers; it changes nothing. */
  readonly description?: string;
  readonly market: MarketInput;
  /** Values for the scenario's generators, arrivals and behaviour, which `--set params.NAME=VALUE` changes. */
  readonly params?: Readonly<Record<string, number | string | boolean>>;
  /** Who comes. Default: stochastic, with equal weights. */
  readonly buyers?: BuyersInput;
  /** What she buys. Default: `rational`, the paper's rule. */
  readonly behaviour?: BehaviourInput;
  /** Default: `explore` without beliefs, `reply` against rivals, `bayes` for varied budgets, `ucb` for stochastic buyers, else `hedge`. */
  readonly learner?: LearnerInput;
  /** Up to seven other sellers. */
  readonly rivals?: readonly RivalInput[];
  /** The curves that the learner chooses among. Default: `frontier`. */
  readonly prices?: PricesInput;
  /** The candidates are planned for valuations that may be off by this share. */
  readonly margin?: number;
  /** The candidates have at most this many steps. */
  readonly tiers?: number;
  /** What the seller is told: nothing, valuations off by up to `error`, or another market. Default: the truth. */
  readonly beliefs?: BeliefsInput;
  /** Default: 100,000. */
  readonly rounds?: number;
  /** If absent, one is drawn, reported and logged. */
  readonly seed?: number | string;
  /** How much work the planner may do before it settles for a bound. Default: 1. */
  readonly effort?: number;
}

/** Gives a scenario its types. It is checked when it is used. */
export function defineScenario(scenario: Scenario): Scenario {
  return scenario;
}

/** A scenario, the path of a scenario, a curves file or a log, or the name of a bundled scenario. */
export type Source = Scenario | string;

/** Settings that take the place of the scenario's own. */
export interface Overrides extends CurveOptions, MarketOptions, Pick<Scenario, 'margin' | 'tiers'> {
  /** A learner, or the path of a module or a program. Text may add parameters: `tracking(window=50)`. */
  readonly learner?: LearnerInput | (string & {});
  /** Makes the buyers stochastic, with this mix. */
  readonly weights?: Weights;
  readonly prices?: PricesInput;
  readonly epsilon?: number;
  readonly rounds?: number;
  readonly seed?: number | string;
  readonly effort?: number;
  /** Any other key by its path, such as `{ 'market.types.0.budget': 0.5 }`. */
  readonly set?: Readonly<Record<string, unknown>>;
}

export interface Progress {
  readonly task: 'planning' | 'candidates' | 'rounds' | 'runs' | 'search' | 'sampling';
  readonly done: number;
  readonly total: number;
}

export interface Reporting {
  /** Things worth knowing that are not errors, such as dips levelled in a curve. */
  readonly onNote?: (note: string) => void;
  readonly onProgress?: (progress: Progress) => void;
}
