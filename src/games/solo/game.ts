import { isReactive } from '../../../agents/buyers/arrivals/registry.js';
import type { Checkpoint } from '../../log/format.js';
import type { PricesReport } from '../../market/prices.js';
import type { Arrivals, Behaviour } from '../../protocol/agents.js';
import { historyOf, inRound } from '../../protocol/history.js';
import type { Round } from '../../protocol/messages.js';
import { hasAnyCode } from '../../scenario/code.js';
import type { Resolved } from '../../scenario/resolve.js';
import type { Reporting } from '../../scenario/types.js';
import { Books } from '../../simulation/books.js';
import type { Exchange } from '../../simulation/exchange.js';
import type { Benchmark, Totals } from '../../simulation/summary.js';
import { InputError, RunError } from '../../support/errors.js';
import { Buyers } from '../buyers.js';
import { candidateRegret } from './candidate-regret.js';
import { chooseEngine, createExchange, type EngineOptions } from '../engines.js';
import type { PlannedMarket } from '../planned-market.js';
import { cautionFor } from '../seller.js';
import { Sellers, type Start } from '../sellers.js';
import type { Tracer } from '../trace.js';

const NEVER = { aborted: false };
const LEARNER_CURE =
  'It draws on something other than its random stream, or its save() leaves something out.';

export interface MarketRunOptions extends EngineOptions, Reporting {
  /** Who comes, in place of the scenario's own arrivals. */
  readonly arrivals?: Arrivals;
  /** How many of each type will come, for a seller who is told in advance. */
  readonly hindsight?: readonly number[];
  /** For a run whose first rounds will come from a log, through `catchUp`. */
  readonly start?: Start;
  /** As its log has them. */
  readonly loggedPrices?: PricesReport;
  readonly tracer?: Tracer;
}

/** The one place that wires a run: the seller and the buyers on an exchange, and the books that follow it. */
export class MarketRun {
  readonly books: Books;
  /** Whether any of the agents is an author's. */
  readonly hasCode: boolean;
  /** The prices as they were when the learner had been created. */
  readonly prices: PricesReport;
  readonly #sellers: Sellers;
  readonly #buyers: Buyers;
  readonly #arrivals: Arrivals;
  readonly #behaviour: Behaviour;
  readonly #exchange: Exchange;
  /** The rounds of buyers that a branch has replaced. */
  readonly #replaced: number;

  constructor(
    scenario: Resolved,
    readonly planned: PlannedMarket,
    options: MarketRunOptions,
  ) {
    const { spec } = scenario;
    const engine = chooseEngine(spec, options);
    const caution = cautionFor(spec);
    if (caution) options.onNote?.(caution);
    this.hasCode = hasAnyCode(spec);
    this.books = new Books(planned.createLedger());
    const { hindsight, start, tracer } = options;
    this.#sellers = new Sellers(scenario, planned, { hindsight, start, note: tracer?.note });
    this.prices = options.loggedPrices ?? planned.report;
    this.#buyers = new Buyers(scenario);
    if (isReactive(spec.buyers)) this.books.listen((round) => this.#buyers.hear(round));
    this.#arrivals = options.arrivals ?? this.#buyers.startArrivals(start?.round);
    this.#replaced = inRound(historyOf(spec).buyers, start?.round ?? 1).after;
    this.#behaviour = this.#buyers.startBehaviour(planned.market);
    const decisions = {
      strategy: this.#sellers.strategy,
      arrivals: this.#arrivals,
      behaviour: this.#behaviour,
    };
    const plain = createExchange(spec, decisions, { engine, inspect: options.inspect });
    const traced = tracer?.exchange(spec, decisions, () => this.#sellers.current.learner.shown());
    this.#exchange = traced
      ? { playRound: (round) => (tracer?.covers(round) ? traced : plain).playRound(round) }
      : plain;
  }

  /** Rounds finished so far. */
  get played(): number {
    return this.books.ledger.rounds;
  }

  /** Plays `count` rounds, or fewer if `stop.aborted` turns true. */
  play(count: number, stop: { readonly aborted: boolean } = NEVER): void {
    const end = this.played + count;
    let round = this.played + 1;
    try {
      for (; round <= end && !stop.aborted; round++) {
        const played = this.#exchange.playRound(round);
        this.#sellers.current.reveal(played.type);
        this.books.record(played);
      }
    } catch (error) {
      this.#buyers.close();
      throw new RunError(round, error);
    }
  }

  /** Ends the buyers' streams. It fails if one of them has failed since its last answer. */
  close(): void {
    const failure = this.#buyers.close();
    if (failure) throw new RunError(this.played, failure);
  }

  /** What the candidates have cost the whole run, if that is worth saying. */
  candidateRegret(best: Benchmark, totals: Totals): number | undefined {
    if (!totals.complete || totals.rounds < this.planned.spec.rounds) return undefined;
    return candidateRegret(this.#sellers.current.candidates, this.planned, {
      ledger: this.books.ledger,
      best,
      totals,
    });
  }

  checkpoint(): Checkpoint | undefined {
    return this.#sellers.current.checkpoint(this.played);
  }

  /**
   * Books a round of the run's own log, and brings the agents past it. Buyers are simply asked again: that
   * is cheap, works for any generator or operator, and shows if they have changed.
   */
  catchUp(logged: Round, log: string): void {
    const { round, offer, type, step } = logged;
    let isSame: boolean;
    try {
      isSame =
        (round <= this.#replaced || this.#arrivals() === type) &&
        this.#behaviour(round, type, offer) === step;
    } catch (error) {
      throw new RunError(round, error);
    }
    if (!isSame) {
      throw new InputError(
        `${log}: the buyers now differ from the log at round ${round}. Their code must draw on nothing but ` +
          'what it is handed. Restore what it reads, or start a new run.',
      );
    }
    this.#sellers.retrace(logged, LEARNER_CURE);
    this.books.record(logged);
  }
}
