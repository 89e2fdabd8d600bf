import type { InspectionEvent } from 'xstate';
import { hasAgent, mayHavePersons } from '../../agents/buyers/arrivals/registry.js';
import { arrivalsAgent, buyerAgent, fullBuyers } from '../../agents/buyers/buyer.js';
import { actorRunner } from '../../agents/seller/actor.js';
import { rivalAgents, sellerAgent } from '../../agents/seller/seller.js';
import { tableRunner } from '../../agents/seller/table.js';
import { typeNames, type Market } from '../market/market.js';
import { offersMaker } from '../market/offers.js';
import type { Decisions, PlainDecisions } from '../protocol/agents.js';
import { feedbackOf, type Feedback } from '../protocol/messages.js';
import { feedbackFor } from '../protocol/rounds.js';
import { sellerNames } from '../protocol/sellers.js';
import { PLUG_IN, type Spec } from '../protocol/spec.js';
import { everyBuyers } from '../protocol/turns.js';
import type { Reporting } from '../scenario/types.js';
import { DirectExchange } from '../simulation/direct-exchange.js';
import type { Exchange } from '../simulation/exchange.js';
import { FullDirectExchange } from '../simulation/full-exchange.js';
import { StreamExchange } from '../simulation/stream-exchange.js';
import { InputError } from '../support/errors.js';
import { quote } from '../support/text.js';
import { ENGINES } from './engine-names.js';

type Engine = Exclude<(typeof ENGINES)[number], 'auto'>;

/** With `auto`, a run uses the table if its rounds, times its sellers, are more than this. */
const ACTOR_ROUNDS = 100_000;

export interface EngineOptions {
  /**
   * How the rounds are played; the events are the same. `xstate` and `table` use the streams, and run the
   * seller's machine as an actor or from a table. `direct` uses neither. `auto` is `xstate` up to 100,000
   * rounds, or its share of those for each of several sellers, and then `table`.
   */
  readonly engine?: (typeof ENGINES)[number];
  /** An xstate inspector for the sellers' actors. With it, `auto` is always `xstate`. */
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
  if (engine === 'auto')
    return spec.rounds * sellerNames(spec).length <= ACTOR_ROUNDS || inspect ? 'xstate' : 'table';
  if (inspect && engine !== 'xstate') throw new InputError('inspect needs an actor. Use the xstate engine.');
  if (engine !== 'direct' || !hasOwnAgents(spec)) return engine;
  onNote?.('This scenario has agents of its own, which need the streams, so it runs on the table engine.');
  return 'table';
}

/** Whether the rounds are sure to be those of the paper's model, which have quicker messages. */
export function isPlain(spec: Spec): boolean {
  return !spec.rivals && spec.behaviour?.kind !== PLUG_IN && !everyBuyers(spec).some(mayHavePersons);
}

export function createExchange(
  { spec, market }: { spec: Spec; market: Market },
  decisions: Decisions,
  { engine, inspect }: EngineOptions,
): Exchange {
  const names = typeNames(market);
  const sellers = sellerNames(spec);
  const { strategies, arrivals, behaviour } = decisions;
  const runnerOf = (seat: number) =>
    engine === 'xstate' ? actorRunner(inspect, spec.rivals && sellers[seat]) : tableRunner;
  const lone = () => sellerAgent(strategies[0], runnerOf(0));

  if (isPlain(spec)) {
    const plain = { strategy: strategies[0], arrivals, behaviour } as PlainDecisions;
    if (engine === 'direct') return new DirectExchange(plain, names);
    const agents = {
      seller: lone(),
      arrivals: arrivalsAgent(plain.arrivals),
      buyer: buyerAgent(plain.behaviour),
    };
    return new StreamExchange(agents, (round) => feedbackOf(round, names));
  }

  const join = offersMaker(market, sellers);
  if (engine === 'direct') return new FullDirectExchange(decisions, names, join);
  const buyers = fullBuyers(arrivals, behaviour);
  if (!spec.rivals)
    return new StreamExchange({ seller: lone(), ...buyers }, (round) => feedbackFor(0, round, names));
  const heard: Feedback[] = [];
  return new StreamExchange({ seller: rivalAgents(strategies, runnerOf, join), ...buyers }, (round) => {
    for (let seat = 0; seat < sellers.length; seat++) heard[seat] = feedbackFor(seat, round, names);
    return heard;
  });
}
