import type { OperatorFunction } from 'rxjs';
import type { Market } from '../market/market.js';
import type { PostedCurve } from '../market/offers.js';
import type { Step } from '../market/steps.js';
import type { Id } from './messages.js';
import type { Params } from './params.js';
import { warnOfMisspelt } from './plug-in.js';

// The contracts of the buyers that authors write.

export interface AdversaryContext {
  /** The names of the market's types. */
  readonly types: readonly string[];
  /** How many buyers are needed: the run's rounds, or the phase's. */
  readonly rounds: number;
  /** Uniform on [0, 1), from the run's seed. */
  readonly random: () => number;
  /** The scenario's `params`. */
  readonly params: Params;
}

/** A type's name, or a person: the same `id` is the same buyer, whenever she comes. */
export type Buyer = string | { readonly type: string; readonly id: Id };

/** A generator function that yields one buyer per round. */
export type Adversary = (context: AdversaryContext) => Iterable<Buyer>;

/** Asks who comes next. */
export interface Tick {
  /** From 1 to the context's `rounds`: inside a phase, it counts from the phase's start. */
  readonly round: number;
  /** The round before, for reactive arrivals only. `amount` is 0 if she walked away. */
  readonly last?: {
    readonly steps: readonly Step[];
    readonly type: string;
    readonly amount: number;
    readonly payment: number;
    readonly id?: Id;
    /** With rivals: who sold. `steps` are then the cheapest of all the sellers'. */
    readonly seller?: string;
  };
}

export interface ArrivalsDefinition {
  readonly name: string;
  /** Whether who comes may depend on earlier prices, which is outside the paper's model. Default: false. */
  readonly reactive?: boolean;
  /** Makes the agent. It must answer each tick at once, with one buyer. */
  readonly create: (context: AdversaryContext) => OperatorFunction<Tick, Buyer>;
}

/** A buyer in front of the posted curve. */
export interface Visit {
  readonly round: number;
  /** Her type, by name. */
  readonly type: string;
  /** Its position in `market.types`. */
  readonly typeIndex: number;
  /** If she is a person. */
  readonly id?: Id;
  /** With rivals, these are the cheapest way to each amount, from whichever seller. */
  readonly steps: readonly Step[];
  /** With rivals: every seller's curve, ours first. */
  readonly offers?: readonly PostedCurve[];
  /** What an amount of data is worth to her. */
  readonly value: (amount: number) => number;
  /** What the paper's rule would buy. */
  readonly choice: Step | undefined;
}

/** One of the posted steps. */
export interface Purchase extends Step {
  /** The type that she gives the seller, in place of her own. */
  readonly as?: string;
  /** Whom she buys from, if several post that step. Default: a draw among them. */
  readonly seller?: string;
}

export interface BehaviourContext {
  readonly market: Market;
  /** Uniform on [0, 1): the behaviour's own stream of the run's seed. */
  readonly random: () => number;
  /** The scenario's `params`. */
  readonly params: Params;
}

export interface BehaviourDefinition {
  readonly name: string;
  /** Makes the agent. It must answer each visit at once, with one of its steps, or undefined to walk away. */
  readonly create: (context: BehaviourContext) => OperatorFunction<Visit, Purchase | undefined>;
}

/** Gives its types to an agent that decides who comes. */
export function defineArrivals(definition: ArrivalsDefinition): ArrivalsDefinition {
  return warnOfMisspelt('defineArrivals', definition, ['name', 'reactive', 'create']);
}

/** Gives its types to an agent that decides what each buyer takes. */
export function defineBehaviour(definition: BehaviourDefinition): BehaviourDefinition {
  return warnOfMisspelt('defineBehaviour', definition, ['name', 'create']);
}
