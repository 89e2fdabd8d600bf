import type { z } from 'zod';
import type { MarketSpec } from '../market/market.js';
import type { Candidate } from '../market/offer.js';
import type { Arrivals, Behaviour } from './agents.js';
import type { AdversaryContext, BehaviourContext, Buyer } from './buyers.js';
import type { NestedBuyers, Weights } from './fields.js';
import type { Planners } from './planners.js';
import type { Learner, LearnerContext } from './learner.js';
import type { AgentSpec } from './spec.js';

// A descriptor says all there is to say about one built-in learner, kind of arrivals or behaviour. The
// scenario's schema and types, the JSON Schema and `list` follow from the descriptors in the registries.

/** Where a key stands in a scenario. */
export type Path = readonly PropertyKey[];

/** Ends the reading of a scenario, with a message about one key. */
export type Fail = (path: Path, message: string) => never;

/** Read-only throughout, with `Nested['input']` in the place of `NestedBuyers`. */
type Written<T, Nested extends { input: unknown }> = T extends NestedBuyers
  ? Nested['input']
  : T extends readonly (infer Item)[]
    ? readonly Written<Item, Nested>[]
    : T extends object
      ? { readonly [Key in keyof T]: Written<T[Key], Nested> }
      : T;

export type OptionsOf<
  Shape extends z.ZodRawShape,
  Nested extends { input: unknown } = { input: NestedBuyers },
> = {
  readonly [Key in keyof z.output<z.ZodObject<Shape>> as string extends Key ? never : Key]: Written<
    z.output<z.ZodObject<Shape>>[Key],
    Nested
  >;
};

export interface Descriptor<Name extends string = string, Shape extends z.ZodRawShape = z.ZodRawShape> {
  readonly name: Name;
  /** One line, for `list`. */
  readonly description: string;
  readonly options: Shape;
}

/** What each group of learners is for, in the order in which `list` shows them. Each has a folder in agents/learners. */
export const LEARNER_GROUPS = {
  'any buyers': 'For any buyers, also those who change',
  'steady buyers': 'For buyers who are drawn from one mix',
  'unknown values': 'For a seller who does not know the valuations, or the budgets',
  rivals: 'For a seller who has rivals',
  baselines: 'Baselines, to compare with',
  reference: 'Yardsticks, which are told more than a seller can know',
} as const;

export interface LearnerDescriptor<
  Name extends string = string,
  Shape extends z.ZodRawShape = z.ZodRawShape,
> extends Descriptor<Name, Shape> {
  readonly group: keyof typeof LEARNER_GROUPS;
  create(context: LearnerContext, options: OptionsOf<Shape>, planners: Planners): Learner;
  /** Turns options into those of the spec, before `check`. Money becomes values from 0 to 1. */
  resolve?(options: OptionsOf<Shape>, scale: number, fail: Fail): OptionsOf<Shape>;
  /** Spells out an option whose absence means one thing in a spec, and another in a scenario. */
  asWritten?(options: OptionsOf<Shape>): OptionsOf<Shape>;
  /** Undoes what `resolve` does to money. */
  inMoney?(options: OptionsOf<Shape>, scale: number): OptionsOf<Shape>;
  /** Refuses options that do not fit the market. Paths start at the options. */
  check?(options: OptionsOf<Shape>, market: MarketSpec, fail: Fail): void;
  /** A warning for whoever runs it on this market. */
  caution?(market: MarketSpec): string | undefined;
  /** Which list it chooses among, so that a sweep finds only that one. Default: the fixed `candidates`. */
  readonly uses?: 'frontier' | 'no list';
  /** It needs no valuations, so it runs with `beliefs: none`. */
  readonly worksBlind?: boolean;
}

/** What a reference seller is told, and no learner is. */
export interface Insight {
  readonly isStochastic: boolean;
  /** The best curve that may be posted to the buyers who will come. It needs `foresees`. */
  readonly bestCurve: () => Candidate;
}

export interface ReferenceSeller extends Learner {
  /** Hears every buyer's type after the round, even if she walked away. */
  reveal?(type: number): void;
}

/** A yardstick that is named where a learner is, but is told more than the market allows. */
export interface ReferenceDescriptor<Name extends string = string> extends Omit<
  LearnerDescriptor<Name, Record<never, never>>,
  'create'
> {
  createInformed(context: LearnerContext, insight: Insight): ReferenceSeller;
  /** It is told in advance who will come, so who comes must not depend on its prices. */
  readonly foresees?: boolean;
}

/** Helps a kind of arrivals to turn its options into its spec. Paths start at the options. */
export interface ArrivalsResolver {
  /** How many buyers it must supply. */
  readonly rounds: number;
  readonly fail: Fail;
  /** A type's position. */
  readonly position: (name: string, path: Path) => number;
  /** Normalised weights, by position. Equal ones if none are given. */
  readonly mix: (weights: Weights | undefined, path: Path) => number[];
  /** The absolute path of a file that exists and has at most `limit` bytes. */
  readonly file: (given: string, path: Path, limit: number) => string;
  readonly nested: (buyers: NestedBuyers, rounds: number, path: Path) => AgentSpec;
}

export interface ArrivalsContext extends AdversaryContext {
  /** Starts the arrivals that `parts` lists at this position. */
  readonly startPart: (position: number, rounds: number) => Arrivals;
  /** Where a file of the spec is on this machine. */
  readonly locate: (file: string) => string;
  readonly loggedBuyers: (file: string) => Iterable<Buyer>;
}

export interface ArrivalsDescriptor<
  Name extends string = string,
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Resolved = object,
> extends Descriptor<Name, Shape> {
  /** The options as plain JSON for the spec, checked against the market. */
  resolve(options: OptionsOf<Shape>, resolver: ArrivalsResolver): Resolved;
  create(resolved: Resolved, context: ArrivalsContext): Arrivals;
  /** Turns its spec back into options, where the two differ, so that a branch can change one of them. */
  asWritten?(resolved: Resolved, names: readonly string[], nested: (buyers: AgentSpec) => unknown): object;
  /** The `buyers` inside it. This is asked of the options as written, too. */
  parts?(resolved: Resolved): readonly AgentSpec[];
  /** The files that it reads as it runs. */
  files?(resolved: Resolved): readonly string[];
}

export interface BehaviourDescriptor<
  Name extends string = string,
  Shape extends z.ZodRawShape = z.ZodRawShape,
> extends Descriptor<Name, Shape> {
  create(context: BehaviourContext, options: OptionsOf<Shape>): Behaviour;
  /** Refuses options that do not fit the market. Paths start at the options. */
  check?(options: OptionsOf<Shape>, market: MarketSpec, fail: Fail): void;
}

// These four only infer the types, so that a factory's options are typed by their schemas.

export function describeLearner<const Name extends string, Shape extends z.ZodRawShape>(
  descriptor: LearnerDescriptor<Name, Shape>,
): LearnerDescriptor<Name, Shape> {
  return descriptor;
}

export function describeReference<const Name extends string>(
  descriptor: ReferenceDescriptor<Name>,
): ReferenceDescriptor<Name> {
  return descriptor;
}

export function describeArrivals<const Name extends string, Shape extends z.ZodRawShape, Resolved>(
  descriptor: ArrivalsDescriptor<Name, Shape, Resolved>,
): ArrivalsDescriptor<Name, Shape, Resolved> {
  return descriptor;
}

export function describeBehaviour<const Name extends string, Shape extends z.ZodRawShape>(
  descriptor: BehaviourDescriptor<Name, Shape>,
): BehaviourDescriptor<Name, Shape> {
  return descriptor;
}
