import type { InspectionEvent } from 'xstate';
import { hasAgent } from '../../agents/buyers/arrivals/registry.js';
import { arrivalsAgent, buyerAgent } from '../../agents/buyers/buyer.js';
import { actorRunner } from '../../agents/seller/actor.js';
import { sellerAgent } from '../../agents/seller/seller.js';
import { tableRunner } from '../../agents/seller/table.js';
import { typeNames } from '../market/market.js';
import type { Decisions } from '../protocol/agents.js';
import { PLUG_IN, type Spec } from '../protocol/spec.js';
import { everyBuyers } from '../protocol/turns.js';
import type { Reporting } from '../scenario/types.js';
import { DirectExchange } from '../simulation/direct-exchange.js';
import type { Exchange } from '../simulation/exchange.js';
import { StreamExchange } from '../simulation/stream-exchange.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/text.js';
import { ENGINES } from './engine-names.js';

type Engine = Exclude<(typeof ENGINES)[number], 'auto'>;

/** With `auto`, longer runs than this use the table. */
const ACTOR_ROUNDS = 100_000;

export interface EngineOptions {
  /**
   * How the rounds are played; the events are the same. `xstate` and `table` use the streams, and run the
   * seller's machine as an actor or from a table. `direct` uses neither. `auto` is `xstate` up to 100,000
   * rounds, and then `table`.
   */
  readonly engine?: (typeof ENGINES)[number];
  /** An xstate inspector for the seller's actor. With it, `auto` is always `xstate`. */
  readonly inspect?: (event: InspectionEvent) => void;
}

export function hasOwnAgents(spec: Spec): boolean {
  return everyBuyers(spec).some(hasAgent) || spec.behaviour?.kind === PLUG_IN;
}

export function fastestEngine(spec: Spec): Engine {
  return hasOwnAgents(spec) ? 'table' : 'direct';
}

export function chooseEngine(
  spec: Spec,
  { engine = 'auto', inspect, onNote }: EngineOptions & Reporting,
): Engine {
  if (!ENGINES.includes(engine)) {
    throw new InputError(`engine: ${quote(engine)} is unknown. Use auto, xstate, table or direct.`);
  }
  if (engine === 'auto') return spec.rounds <= ACTOR_ROUNDS || inspect ? 'xstate' : 'table';
  if (inspect && engine !== 'xstate') throw new InputError('inspect needs an actor. Use the xstate engine.');
  if (engine !== 'direct' || !hasOwnAgents(spec)) return engine;
  onNote?.('This scenario has agents of its own, which need the streams, so it runs on the table engine.');
  return 'table';
}

export function createExchange(
  spec: Spec,
  decisions: Decisions,
  { engine, inspect }: EngineOptions,
): Exchange {
  const names = typeNames(spec.market);
  if (engine === 'direct') return new DirectExchange(decisions, names);
  const agents = {
    seller: sellerAgent(decisions.strategy, engine === 'xstate' ? actorRunner(inspect) : tableRunner),
    arrivals: arrivalsAgent(decisions.arrivals),
    buyer: buyerAgent(decisions.behaviour),
  };
  return new StreamExchange(agents, names);
}
