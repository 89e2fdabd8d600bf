import { isReactive } from '../../../agents/buyers/arrivals/registry.js';
import type { Checkpoint } from '../../log/format.js';
import type { Decisions } from '../../protocol/agents.js';
import type { Round } from '../../protocol/messages.js';
import { everyBuyers } from '../../protocol/turns.js';
import { codedTurns, type Resolved } from '../../scenario/resolve.js';
import { Books } from '../../simulation/books.js';
import type { Exchange } from '../../simulation/exchange.js';
import { totalsOf, type Benchmark, type Score } from '../../simulation/summary.js';
import { InputError, RunError } from '../../support/errors.js';
import { BuyerSide } from '../buyer-side.js';
import { chooseEngine, createExchange } from '../engines.js';
import type { Game, GameOptions } from '../game.js';
import type { PlannedMarket } from '../planned-market.js';
import { SellerSide, type FirstList } from '../seller-side.js';
import { cautionFor } from '../seller.js';
import { candidateRegret } from './candidate-regret.js';

const NEVER = { aborted: false };
const LEARNER_CURE =
  'It draws on something other than its random stream, or its save() leaves something out.';

/** The paper's game: a lone seller and her buyers on an exchange, and the books that follow it. */
export class SoloGame implements Game {
  readonly books: Books;
  readonly list: FirstList;
  readonly #sellerSide: SellerSide;
  readonly #buyerSide: BuyerSide;
  readonly #decisions: Decisions;
  readonly #exchange: Exchange;

  constructor(
    scenario: Resolved,
    readonly planned: PlannedMarket,
    { engine: asked, inspect, onNote, arrivals, start, tracer }: GameOptions,
  ) {
    const { spec } = scenario;
    const engine = chooseEngine(spec, { engine: asked, inspect, onNote });
    const caution = cautionFor(spec);
    if (caution) onNote?.(caution);
    this.books = new Books(planned.createLedger());
    const sellerSide = new SellerSide(codedTurns(scenario), planned, {
      start,
      last: spec.rounds,
      note: tracer?.note,
    });
    const buyerSide = new BuyerSide(scenario, start?.round, onNote);
    if (everyBuyers(spec).some(isReactive)) this.books.listen((round) => buyerSide.buyers.hear(round));
    if (sellerSide.hasReference) this.books.listen(({ round, type }) => sellerSide.reveal(round, type));
    this.list = sellerSide.list;
    this.#sellerSide = sellerSide;
    this.#buyerSide = buyerSide;
    this.#decisions = {
      strategy: sellerSide.strategy,
      arrivals: arrivals ?? buyerSide.startArrivals(),
      behaviour: buyerSide.startBehaviour(planned.market),
    };
    const plain = createExchange(spec, this.#decisions, { engine, inspect });
    const traced = tracer?.exchange(spec, this.#decisions, () => sellerSide.seller.learner.shown());
    this.#exchange = traced
      ? { playRound: (round) => (tracer?.covers(round) ? traced : plain).playRound(round) }
      : plain;
  }

  play(count: number, stop: { readonly aborted: boolean } = NEVER): void {
    const { books } = this;
    const exchange = this.#exchange;
    const end = books.ledger.rounds + count;
    let round = books.ledger.rounds + 1;
    try {
      for (; round <= end && !stop.aborted; round++) books.record(exchange.playRound(round));
    } catch (error) {
      this.#buyerSide.buyers.close();
      throw new RunError(round, error);
    }
  }

  /** Buyers are simply asked again: that is cheap, works for any generator or operator, and shows if they have changed. */
  catchUp(logged: Round, log: string): void {
    const { round, offer, type, step } = logged;
    const { arrivals, behaviour } = this.#decisions;
    let isSame: boolean;
    try {
      const isSameBuyer = round <= this.#buyerSide.skipped || arrivals() === type;
      isSame = isSameBuyer && behaviour(round, type, offer) === step;
    } catch (error) {
      throw new RunError(round, error);
    }
    if (!isSame) {
      throw new InputError(
        `${log}: the buyers now differ from the log at round ${round}. Their code must draw on nothing but ` +
          'what it is handed. Restore what it reads, or start a new run.',
      );
    }
    this.#sellerSide.retrace(logged, LEARNER_CURE);
    this.books.record(logged);
  }

  checkpoint(): Checkpoint | undefined {
    const state = this.#sellerSide.seller.save();
    return state && { kind: 'checkpoint', round: this.books.ledger.rounds, ...state };
  }

  close(): void {
    const failure = this.#buyerSide.buyers.close();
    if (failure) throw new RunError(this.books.ledger.rounds, failure);
  }

  score(known?: Benchmark): Score {
    const { planned } = this;
    const { ledger } = this.books;
    const best = known ?? planned.benchmark(ledger);
    const totals = totalsOf(planned.spec, ledger, best, ledger.rounds === planned.spec.rounds);
    if (!totals.complete) return { best, totals };
    const { candidates } = this.#sellerSide;
    return { best, totals, candidateRegret: candidateRegret(candidates, planned, { ledger, best, totals }) };
  }
}
