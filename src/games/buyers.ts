import { GENERATOR, generatorArrivals } from '../../agents/buyers/arrivals/generator.js';
import { plugInArrivals } from '../../agents/buyers/arrivals/plug-in.js';
import { arrivalKinds, isReactive } from '../../agents/buyers/arrivals/registry.js';
import { amongSellers } from '../../agents/buyers/behaviours/among-sellers.js';
import { plugInBehaviour } from '../../agents/buyers/behaviours/plug-in.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { Consultation, type Consult } from '../../agents/buyers/consultation.js';
import { loggedBuyers } from '../log/buyers.js';
import { typeNames, type Market } from '../market/market.js';
import type { Arrivals, Behaviour } from '../protocol/agents.js';
import type { Adversary, ArrivalsDefinition, BehaviourDefinition } from '../protocol/buyers.js';
import type { Round } from '../protocol/messages.js';
import { frozenParams } from '../protocol/params.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { PLUG_IN, type AgentSpec } from '../protocol/spec.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import type { RandomStreams } from './streams.js';

interface ArrivalsSetup {
  readonly buyers: AgentSpec;
  /** What the author wrote at the same place, which is where the code is. */
  readonly written: unknown;
  readonly rounds: number;
}

/** Starts arrivals and behaviours. Each has its own random stream, so they are the same whoever sells. */
export class Buyers {
  readonly #consultations: { close(): Error | undefined }[] = [];
  #last: Round | undefined;

  constructor(
    private readonly scenario: Pick<Resolved, 'spec' | 'locate'>,
    private readonly onNote?: Reporting['onNote'],
  ) {}

  startArrivals(
    { buyers, written, rounds }: ArrivalsSetup,
    streams: RandomStreams,
    name = 'buyers',
  ): Arrivals {
    const { spec, locate = (file) => file } = this.scenario;
    const random = streams.named(name).next;
    const context = { types: typeNames(spec.market), rounds, random, params: frozenParams(spec.params) };
    if (buyers.kind === GENERATOR) {
      if (typeof written !== 'function') throw missingCode('buyers are');
      return generatorArrivals(written as Adversary, context);
    }
    if (buyers.kind === PLUG_IN) {
      if (!isPlugIn(written)) throw missingCode('buyers are');
      const lastRound = isReactive(buyers) ? () => this.#last : undefined;
      return plugInArrivals(written as ArrivalsDefinition, context, this.#consult, lastRound);
    }
    const descriptor = arrivalKinds.get(buyers.kind);
    const partOf = (whole: unknown, position: number) =>
      (whole as AgentSpec | undefined)?.kind === buyers.kind
        ? descriptor.parts?.(whole as AgentSpec)[position]
        : undefined;
    const startPart = (position: number, length: number) =>
      this.startArrivals(
        { buyers: partOf(buyers, position) as AgentSpec, written: partOf(written, position), rounds: length },
        streams,
        `${name}.${position}`,
      );
    return descriptor.create(buyers, { ...context, startPart, locate, loggedBuyers });
  }

  startBehaviour(market: Market, code: BehaviourDefinition | undefined, streams: RandomStreams): Behaviour {
    const behaviour = this.#behaviour(market, code, streams);
    return this.scenario.spec.rivals ? amongSellers(behaviour, streams.named('ties').next) : behaviour;
  }

  #behaviour(market: Market, code: BehaviourDefinition | undefined, streams: RandomStreams): Behaviour {
    const { behaviour = { kind: 'rational' }, params } = this.scenario.spec;
    const context = { market, random: streams.named('behaviour').next, params: frozenParams(params) };
    if (behaviour.kind !== PLUG_IN) return behaviours.get(behaviour.kind).create(context, behaviour);
    if (!code) throw missingCode('behaviour is');
    return plugInBehaviour(code, context, this.#consult, this.onNote);
  }

  /** Keeps a finished round for reactive arrivals. */
  hear(round: Round): void {
    this.#last = round;
  }

  /** Ends the streams of authors' agents, and gives the first failure that no round has reported. */
  close(): Error | undefined {
    return this.#consultations
      .splice(0)
      .map((consultation) => consultation.close())
      .find(Boolean);
  }

  readonly #consult: Consult = (who, create) => {
    const consultation = new Consultation(who, create);
    this.#consultations.push(consultation);
    return (message) => consultation.ask(message);
  };
}

function missingCode(subject: string): InputError {
  return new InputError(`the ${subject} code. Name the scenario's file with --scenario.`);
}
