import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import type { Checkpoint } from '../log/format.js';
import type { Decisions } from '../protocol/agents.js';
import type { Round } from '../protocol/messages.js';
import { answered, buyerIn, FullArrival, isSamePlay } from '../protocol/rounds.js';
import { everyBuyers } from '../protocol/turns.js';
import { codedTurns, type Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { Books } from '../simulation/books.js';
import type { Exchange } from '../simulation/exchange.js';
import { totalsOf, type Benchmark, type Score } from '../simulation/summary.js';
import { InputError, RunError } from '../support/errors.js';
import { BuyerSide } from './buyer-side.js';
import { cautionsFor } from './cautions.js';
import { chooseEngine, createExchange, type EngineOptions } from './engines.js';
import type { PlannedMarket } from './planned-market.js';
import { SellerSide, type FirstList, type Start } from './seller-side.js';
import type { Tracer } from './trace.js';

const NEVER = { aborted: false };
const LEARNER_CURE =
  'It draws on something other than its random stream, or its save() leaves something out.';

export interface GameOptions extends EngineOptions, Pick<Reporting, 'onNote'> {
  /** Who comes and what she buys, in place of the scenario's own agents. */
  readonly buyers?: Partial<Pick<Decisions, 'arrivals' | 'behaviour'>>;
  /** For a run whose first rounds will come from a log, through `catchUp`. */
  readonly start?: Start;
  readonly tracer?: Tracer;
}

/** How the rounds of one run are played and scored. It knows nothing of files, pauses or signals. */
export abstract class Game {
  readonly books: Books;
  /** Our seller's side. */
  protected readonly ours: SellerSide;
  /** By seat. */
  readonly #sellers: readonly SellerSide[];
  readonly #buyerSide: BuyerSide;
  readonly #decisions: Decisions;
  readonly #exchange: Exchange;

  constructor(
    scenario: Resolved,
    readonly planned: PlannedMarket,
    { engine: asked, inspect, onNote, buyers, start, tracer }: GameOptions,
    rivals: readonly SellerSide[],
  ) {
    const { spec } = scenario;
    const engine = chooseEngine(spec, { engine: asked, inspect, onNote });
    for (const caution of cautionsFor(spec)) onNote?.(caution);
    this.books = new Books(planned.createLedger());
    // A game whose every answer is given writes no log and no summary, so it need not start its last learner first.
    const last = buyers?.behaviour ? undefined : spec.rounds;
    this.ours = new SellerSide(codedTurns(scenario), planned, { start, last, note: tracer?.notesOf(0) });
    const sellers = [this.ours, ...rivals];
    const buyerSide = new BuyerSide(scenario, start?.round, onNote);
    if (everyBuyers(spec).some(isReactive)) this.books.listen((round) => buyerSide.buyers.hear(round));
    for (const side of sellers.filter(({ hasReference }) => hasReference))
      this.books.listen(({ round, type }) => side.reveal(round, type));
    this.#sellers = sellers;
    this.#buyerSide = buyerSide;
    this.#decisions = {
      strategies: sellers.map(({ strategy }) => strategy),
      arrivals: buyers?.arrivals ?? buyerSide.startArrivals(),
      behaviour: buyers?.behaviour ?? buyerSide.startBehaviour(planned.market),
    };
    const plain = createExchange({ spec, market: planned.market }, this.#decisions, { engine, inspect });
    if (!tracer) {
      this.#exchange = plain;
      return;
    }
    const traced = tracer.exchange(planned, this.#decisions);
    this.books.listen(({ round }) => tracer.endRound(round, (seat) => sellers[seat].seller.learner.shown()));
    this.#exchange = { playRound: (round) => (tracer.covers(round) ? traced : plain).playRound(round) };
  }

  get list(): FirstList {
    return this.ours.list;
  }

  /** The rounds so far against their benchmark. `known` saves finding that again. */
  score(known?: Benchmark): Score {
    const { ledger } = this.books;
    const best = known ?? this.planned.benchmark(ledger);
    return { best, totals: totalsOf(ledger, best, ledger.rounds === this.planned.spec.rounds) };
  }

  /** Plays `count` rounds, or fewer if `stop.aborted` turns true. */
  play(count: number, stop: { readonly aborted: boolean } = NEVER): void {
    const { books } = this;
    const exchange = this.#exchange;
    const end = books.ledger.rounds + count;
    let round = books.ledger.rounds + 1;
    try {
      for (; round <= end && !stop.aborted; round++) books.record(exchange.playRound(round));
    } catch (error) {
      this.#buyerSide.buyers.close();
      this.endSellers();
      throw new RunError(round, error);
    }
  }

  /** Books a round of a log, and brings all the agents past it. It fails if they would have played another. */
  catchUp(logged: Round, log: string): void {
    if (!isSamePlay(this.#askAgain(logged), logged)) {
      throw new InputError(
        `${log}: the buyers now differ from the log at round ${logged.round}. Their code must draw on nothing but ` +
          'what it is handed. Restore what it reads, or start a new run.',
      );
    }
    this.retrace(logged, LEARNER_CURE);
  }

  /** The same for the sellers alone. It fails with `cure` if one of them posts another curve. */
  retrace(logged: Round, cure: string): void {
    for (const side of this.#sellers) side.retrace(logged, cure);
    this.books.record(logged);
  }

  /** Undefined unless every seller can save herself. */
  checkpoint(): Checkpoint | undefined {
    const states = this.#sellers.flatMap(({ seller }) => seller.save() ?? []);
    if (states.length < this.#sellers.length) return undefined;
    const [ours, ...rivals] = states;
    return {
      kind: 'checkpoint',
      round: this.books.ledger.rounds,
      ...ours,
      ...(rivals.length > 0 && { rivals }),
    };
  }

  /** Whether our learner has a state to save, of which no checkpoint can be made. */
  get isSaveFaulty(): boolean {
    const { learner } = this.ours.seller;
    return learner.shown() !== undefined && learner.save() === undefined;
  }

  /** Ends the agents' streams. It fails if one of them has failed since its last answer. */
  close(): void {
    this.endSellers();
    const failure = this.#buyerSide.buyers.close();
    if (failure) throw new RunError(this.books.ledger.rounds, failure);
  }

  /** No seller's program may outlast the run, however that ends. */
  endSellers(): void {
    for (const side of this.#sellers) side.end();
  }

  /** Buyers are simply asked again: that is cheap, works for any generator or operator, and shows if they have changed. */
  #askAgain(logged: Round): Round {
    const { arrivals, behaviour } = this.#decisions;
    try {
      const who = logged.round <= this.#buyerSide.skipped ? buyerIn(logged) : arrivals();
      return answered(new FullArrival(logged, who), behaviour);
    } catch (error) {
      throw new RunError(logged.round, error);
    }
  }
}
