import { GENERATOR, generatorArrivals } from '../../agents/buyers/arrivals/generator.js';
import { plugInArrivals } from '../../agents/buyers/arrivals/plug-in.js';
import { arrivalKinds, isReactive } from '../../agents/buyers/arrivals/registry.js';
import { plugInBehaviour } from '../../agents/buyers/behaviours/plug-in.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { Consultation, type Consult } from '../../agents/buyers/consultation.js';
import { foresees } from '../../agents/learners/registry.js';
import { typeNames, type Market } from '../market/market.js';
import type { Arrivals, Behaviour } from '../protocol/agents.js';
import type { Adversary, ArrivalsDefinition } from '../protocol/buyers.js';
import type { Round } from '../protocol/messages.js';
import { frozenParams } from '../protocol/params.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { fixedMix, nameOf, PLUG_IN, type AgentSpec, type Spec } from '../protocol/spec.js';
import { afresh, type Resolved } from '../scenario/resolve.js';
import type { Departures } from '../simulation/departures.js';
import { InputError, RunError } from '../support/errors.js';
import { randomStream } from '../support/random.js';

/** Starts a scenario's buyers. Each part has its own random stream, so they are the same whoever sells. */
export class Buyers {
  readonly #consultations: { close(): Error | undefined }[] = [];
  #last: Round | undefined;

  constructor(private readonly scenario: Resolved) {}

  startArrivals(): Arrivals {
    const { spec, code } = this.scenario;
    return this.#start(spec.buyers, code.buyers, spec.rounds, 'buyers');
  }

  startBehaviour(market: Market): Behaviour {
    const { spec, code } = this.scenario;
    const { behaviour = { kind: 'rational' } } = spec;
    const random = randomStream(spec.seed, 'behaviour').next;
    const context = { market, random, params: frozenParams(spec.params) };
    if (behaviour.kind !== PLUG_IN) return behaviours.get(behaviour.kind).create(context, behaviour);
    if (!code.behaviour) throw missingCode('behaviour is');
    return plugInBehaviour(code.behaviour, context, this.#consult);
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

  /** `written` is what the author wrote at the same place, which is where the code is. */
  #start(buyers: AgentSpec, written: unknown, rounds: number, stream: string): Arrivals {
    const { spec, locate = (file) => file } = this.scenario;
    const random = randomStream(spec.seed, stream).next;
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
      this.#start(
        partOf(buyers, position) as AgentSpec,
        partOf(written, position),
        length,
        `${stream}.${position}`,
      );
    return descriptor.create(buyers, { ...context, startPart, locate });
  }
}

function missingCode(subject: string): InputError {
  return new InputError(`the ${subject} code. Name the scenario's file with --scenario.`);
}

/** How many of each type the first `rounds` rounds bring. The arrivals must be oblivious. */
export function countArrivals(scenario: Resolved, rounds = scenario.spec.rounds): number[] {
  const counts = scenario.spec.market.types.map(() => 0);
  const buyers = new Buyers(scenario);
  const arrivals = buyers.startArrivals();
  let round = 1;
  try {
    for (; round <= rounds; round++) counts[arrivals()]++;
  } catch (error) {
    buyers.close();
    throw new RunError(round, error);
  }
  const failure = buyers.close();
  if (failure) throw new RunError(rounds, failure);
  return counts;
}

/** How many of each type will come, if the seller is one who is told, and no mix tells her. */
export async function hindsightFor(scenario: Resolved): Promise<number[] | undefined> {
  const { spec } = scenario;
  return foresees(spec.learner) && !fixedMix(spec) ? countArrivals(await afresh(scenario)) : undefined;
}

export function departuresOf({ buyers, behaviour, beliefs }: Spec): Departures {
  return {
    ...(behaviour && { behaviour: nameOf(behaviour) }),
    ...(isReactive(buyers) && { reactive: true }),
    ...(beliefs && { beliefs: beliefs === 'none' ? beliefs : 'mistaken' }),
  };
}
