import { pino, type Logger } from 'pino';
import type { AnyMachineSnapshot, InspectionEvent } from 'xstate';
import { typeNames } from '../market/market.js';
import type { Decisions } from '../protocol/agents.js';
import type { LearnerContext } from '../protocol/learner.js';
import type { Spec } from '../protocol/spec.js';
import type { Exchange } from '../simulation/exchange.js';
import type { Destination } from '../support/text.js';
import { createExchange } from './engines.js';

/** Writes what happens in some rounds as pino lines: each message, the seller's machine, and the learner's thoughts. */
export class Tracer {
  readonly #logger: Logger;
  /** The round that is being traced. What a learner notes as it is created belongs to round 1. */
  #round: number | undefined;

  constructor(
    destination: Destination,
    private readonly window: { readonly from: number; readonly to: number },
    private readonly identify: (round: number) => string,
  ) {
    // No clock and no host, so that a trace repeats.
    this.#logger = pino({ base: null, timestamp: false }, destination);
    this.#round = window.from === 1 ? 1 : undefined;
  }

  readonly note: LearnerContext['note'] = (given) => {
    if (this.#round === undefined) return;
    const note = typeof given === 'function' ? (given as () => unknown)() : given;
    this.#write({ kind: 'note', note: withPlainLists(note) }, 'the learner notes');
  };

  covers(round: number): boolean {
    return round >= this.window.from && round <= this.window.to;
  }

  /** Plays rounds on the streams, with the machine as an actor. `saved` gives the learner's state, if it can. */
  exchange(spec: Spec, decisions: Decisions, afterRound: (type: number) => unknown): Exchange {
    const inspect = (event: InspectionEvent) => this.#inspect(event);
    const exchange = createExchange(spec, this.#overheard(decisions, typeNames(spec.market)), {
      engine: 'xstate',
      inspect,
    });
    return {
      playRound: (round) => {
        this.#round = round;
        const played = exchange.playRound(round);
        const saved = afterRound(played.type);
        if (saved !== undefined)
          this.#write({ kind: 'learner', saved: withPlainLists(saved) }, "the learner's saved state");
        this.#round = undefined;
        return played;
      },
    };
  }

  /** The lines have the fields of the events of the same kinds. */
  #overheard({ strategy, arrivals, behaviour }: Decisions, names: readonly string[]): Decisions {
    return {
      strategy: {
        post: (round) => {
          const offer = strategy.post(round);
          this.#write({ kind: 'post', steps: offer.steps }, 'the seller posts');
          return offer;
        },
        observe: (feedback) => strategy.observe(feedback),
      },
      arrivals,
      behaviour: (round, position, offer) => {
        const who = { buyer: this.identify(round), type: names[position] };
        this.#write({ kind: 'arrival', ...who }, 'a buyer comes');
        const step = behaviour(round, position, offer);
        if (step) this.#write({ kind: 'sale', ...who, amount: step.upTo, payment: step.price }, 'she buys');
        else this.#write({ kind: 'no-sale' }, 'she walks away');
        return step;
      },
    };
  }

  #inspect(inspection: InspectionEvent): void {
    if (inspection.type !== '@xstate.snapshot' || inspection.event.type === 'xstate.init') return;
    const state = String((inspection.snapshot as AnyMachineSnapshot).value);
    this.#write({ kind: 'machine', event: inspection.event.type, state }, `the machine is ${state}`);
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
