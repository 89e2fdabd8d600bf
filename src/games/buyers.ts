import { GENERATOR, generatorArrivals } from '../../agents/buyers/arrivals/generator.js';
import { plugInArrivals } from '../../agents/buyers/arrivals/plug-in.js';
import { arrivalKinds, hasCode, isReactive } from '../../agents/buyers/arrivals/registry.js';
import { plugInBehaviour } from '../../agents/buyers/behaviours/plug-in.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { Consultation, type Consult } from '../../agents/buyers/consultation.js';
import { foresees } from '../../agents/learners/registry.js';
import { loggedBuyers } from '../log/buyers.js';
import { typeNames, type Market } from '../market/market.js';
import type { Arrivals, Behaviour } from '../protocol/agents.js';
import type { Adversary, ArrivalsDefinition } from '../protocol/buyers.js';
import { historyOf, inRound, nextChange } from '../protocol/history.js';
import type { Round } from '../protocol/messages.js';
import { frozenParams } from '../protocol/params.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { fixedMix, PLUG_IN, type AgentSpec, type BuyersTurn, type History } from '../protocol/spec.js';
import { afresh, type Resolved } from '../scenario/resolve.js';
import { InputError, RunError } from '../support/errors.js';
import { grouped } from '../support/text.js';
import { Luck } from './streams.js';

/** Starts a scenario's buyers. Each part has its own random stream, so they are the same whoever sells. */
export class Buyers {
  readonly #consultations: { close(): Error | undefined }[] = [];
  #last: Round | undefined;
  readonly #history: History;

  constructor(private readonly scenario: Resolved) {
    this.#history = historyOf(scenario.spec);
  }

  /** Starts whoever comes in this round. In a branch, that may be buyers who took over after `turn.after`. */
  startArrivals(firstRound = 1): Arrivals {
    const { seeds, buyers } = this.#history;
    let turn = inRound(buyers, firstRound);
    let { luck, arrivals } = this.#startTurn(turn);
    if (!this.scenario.spec.history) return arrivals;
    let round = turn.after;
    let due = round + 1;
    return () => {
      round++;
      if (round === due) {
        if (inRound(buyers, round) !== turn) {
          turn = inRound(buyers, round);
          ({ luck, arrivals } = this.#startTurn(turn));
        }
        luck.enter(round);
        due = nextChange([...buyers, ...seeds], round + 1);
      }
      return arrivals();
    };
  }

  startBehaviour(market: Market): Behaviour {
    const { spec, code } = this.scenario;
    const { behaviour = { kind: 'rational' } } = spec;
    const luck = new Luck(this.#history.seeds, 1);
    const context = { market, random: luck.stream('behaviour').next, params: frozenParams(spec.params) };
    let decide: Behaviour;
    if (behaviour.kind !== PLUG_IN) decide = behaviours.get(behaviour.kind).create(context, behaviour);
    else if (code.behaviour) decide = plugInBehaviour(code.behaviour, context, this.#consult);
    else throw missingCode('behaviour is');
    if (!spec.behaviour || this.#history.seeds.length === 1) return decide;
    return (round, type, offer) => {
      luck.enter(round);
      return decide(round, type, offer);
    };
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

  #startTurn(turn: BuyersTurn): { luck: Luck; arrivals: Arrivals } {
    const { seeds, buyers } = this.#history;
    const next = buyers.find(({ after }) => after > turn.after);
    if (next && hasCode(turn.buyers)) {
      throw new InputError(
        `the buyers up to round ${grouped(next.after)} were code that this branch does not name. Use its parent for those rounds.`,
      );
    }
    const luck = new Luck(seeds, turn.after + 1);
    return {
      luck,
      arrivals: this.#start(turn.buyers, this.scenario.code.buyers, turn.rounds, { luck, stream: 'buyers' }),
    };
  }

  /** `written` is what the author wrote at the same place, which is where the code is. */
  #start(
    buyers: AgentSpec,
    written: unknown,
    rounds: number,
    { luck, stream }: { luck: Luck; stream: string },
  ): Arrivals {
    const { spec, locate = (file) => file } = this.scenario;
    const random = luck.stream(stream).next;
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
      this.#start(partOf(buyers, position) as AgentSpec, partOf(written, position), length, {
        luck,
        stream: `${stream}.${position}`,
      });
    return descriptor.create(buyers, { ...context, startPart, locate, loggedBuyers });
  }
}

function missingCode(subject: string): InputError {
  return new InputError(`the ${subject} code. Name the scenario's file with --scenario.`);
}

/** How many of each type come after round `after`, up to round `rounds`. The arrivals must be oblivious. */
export function countArrivals(scenario: Resolved, rounds = scenario.spec.rounds, after = 0): number[] {
  const counts = scenario.spec.market.types.map(() => 0);
  const buyers = new Buyers(scenario);
  const arrivals = buyers.startArrivals(after + 1);
  let round = inRound(historyOf(scenario.spec).buyers, after + 1).after + 1;
  try {
    for (; round <= after; round++) arrivals();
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
  // In a branch, what an oracle was told is in the history.
  return foresees(spec.learner) && !fixedMix(spec) && !spec.history
    ? countArrivals(await afresh(scenario))
    : undefined;
}
