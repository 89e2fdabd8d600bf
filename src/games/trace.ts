import { pino, type Logger } from 'pino';
import type { AnyMachineSnapshot, InspectionEvent } from 'xstate';
import { typeNames } from '../market/market.js';
import type { Behaviour, Decisions, Strategy } from '../protocol/agents.js';
import type { LearnerContext } from '../protocol/learner.js';
import { FullArrival, FullRound } from '../protocol/rounds.js';
import { sellerNames } from '../protocol/sellers.js';
import type { Spec } from '../protocol/spec.js';
import { arrivalEvent, outcomeEvent, type Names } from '../simulation/events.js';
import type { Exchange } from '../simulation/exchange.js';
import type { Destination } from '../support/text.js';
import type { Identify } from './buyer-names.js';
import { createExchange } from './engines.js';
import type { PlannedMarket } from './planned-market.js';

/** Writes what happens in some rounds as pino lines: each message, the sellers' machines, and the learners' thoughts. */
export class Tracer {
  readonly #logger: Logger;
  readonly #names: Names;
  /** The round that is being traced. What a learner notes as it is created belongs to round 1. */
  #round: number | undefined;

  constructor(
    destination: Destination,
    private readonly window: { readonly from: number; readonly to: number },
    spec: Spec,
    identify: Identify,
  ) {
    // No clock and no host, so that a trace repeats.
    this.#logger = pino({ base: null, timestamp: false }, destination);
    this.#names = { types: typeNames(spec.market), sellers: spec.rivals && sellerNames(spec), identify };
    this.#round = window.from === 1 ? 1 : undefined;
  }

  notesOf(seat: number): LearnerContext['note'] {
    return (given) => {
      if (this.#round === undefined) return;
      const note = typeof given === 'function' ? (given as () => unknown)() : given;
      this.#write({ kind: 'note', ...this.#seller(seat), note: withPlainLists(note) }, 'the learner notes');
    };
  }

  covers(round: number): boolean {
    return round >= this.window.from && round <= this.window.to;
  }

  /** Plays rounds on the streams, with the machines as actors. The lines have the fields of the events of the same kinds. */
  exchange(planned: PlannedMarket, { strategies, arrivals, behaviour }: Decisions): Exchange {
    const overheard = {
      strategies: strategies.map((strategy, seat) => this.#posting(strategy, seat)),
      arrivals,
      behaviour: this.#answering(behaviour),
    };
    const exchange = createExchange(planned, overheard, {
      engine: 'xstate',
      inspect: (event) => this.#inspect(event),
    });
    return {
      playRound: (round) => {
        this.#round = round;
        return exchange.playRound(round);
      },
    };
  }

  /** Follows each round. `saved` gives a learner's state, if it can. */
  endRound(round: number, saved: (seat: number) => unknown): void {
    if (this.#round !== round) return;
    for (let seat = 0; seat < (this.#names.sellers?.length ?? 1); seat++) {
      const state = saved(seat);
      if (state === undefined) continue;
      this.#write(
        { kind: 'learner', ...this.#seller(seat), saved: withPlainLists(state) },
        "the learner's saved state",
      );
    }
    this.#round = undefined;
  }

  #posting(strategy: Strategy, seat: number): Strategy {
    return {
      post: (round) => {
        const offer = strategy.post(round);
        this.#write({ kind: 'post', ...this.#seller(seat), steps: offer.steps }, 'the seller posts');
        return offer;
      },
      observe: (feedback) => strategy.observe(feedback),
    };
  }

  #answering(behaviour: Behaviour): Behaviour {
    return (round, type, offer, id, offers) => {
      const arrival = new FullArrival({ round, offer, offers }, id === undefined ? type : { type, id });
      const came = arrivalEvent(arrival, this.#names);
      this.#write(came, 'a buyer comes');
      const answer = behaviour(round, type, offer, id, offers);
      this.#write(
        outcomeEvent(new FullRound(arrival, answer), came, this.#names),
        answer ? 'she buys' : 'she walks away',
      );
      return answer;
    };
  }

  #inspect(inspection: InspectionEvent): void {
    if (inspection.type !== '@xstate.snapshot' || inspection.event.type === 'xstate.init') return;
    const state = String((inspection.snapshot as AnyMachineSnapshot).value);
    const seller = this.#names.sellers && { seller: (inspection.actorRef as { id?: string }).id };
    this.#write(
      { kind: 'machine', ...seller, event: inspection.event.type, state },
      `the machine is ${state}`,
    );
  }

  #seller(seat: number): { seller: string } | undefined {
    return this.#names.sellers && { seller: this.#names.sellers[seat] };
  }

  #write(fields: object, message: string): void {
    this.#logger.info({ round: this.#round, ...fields }, message);
  }
}

/** JSON would write a typed array as an object with a key for each position. */
function withPlainLists(value: unknown): unknown {
  const plain = (inner: unknown) => (ArrayBuffer.isView(inner) ? Array.from(inner as Float64Array) : inner);
  const isRecord =
    typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  return isRecord
    ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, plain(inner)]))
    : plain(value);
}
