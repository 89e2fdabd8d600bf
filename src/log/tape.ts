import { createMarket, type Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import { offersMaker, type Offers } from '../market/offers.js';
import { stepsProblem, type Step } from '../market/steps.js';
import { Answer, Person } from '../protocol/agents.js';
import { Posting, Round } from '../protocol/messages.js';
import { FullArrival, FullRound, JointPosting, offerAt } from '../protocol/rounds.js';
import { marketOf, sellerNames, sellersOf } from '../protocol/sellers.js';
import {
  NO_STEP,
  positionOf,
  unpack,
  type Batch,
  type Header,
  type LogRecord,
  type Packed,
  type Postings,
} from './format.js';
import { LogReader } from './reader.js';

const REVENUE_TOLERANCE = 1e-9;

/** A log turned back into rounds. A purchase is worked out again by the rule, unless the log has her answer. */
export class Tape {
  /** By seat: the curves that rounds refer to by number. */
  readonly curves: Offer[][];
  /** Rounds played so far. */
  rounds = 0;
  /** The last line of a finished run, once it has been read. */
  end: Extract<LogRecord, { kind: 'end' }> | undefined;
  /** By seat, since a rival may have less data. */
  readonly #markets: readonly Market[];
  readonly #join: (all: readonly Offer[]) => Offers;

  private constructor(
    readonly reader: LogReader,
    readonly header: Header,
  ) {
    const { spec, candidates } = header;
    this.#markets = sellersOf(spec).map((seller) => createMarket(marketOf(seller, spec.market)));
    this.#join = offersMaker(this.#markets[0], sellerNames(spec));
    this.curves = this.#markets.map((_, seat) =>
      seat > 0 ? [] : candidates.map((packed) => this.#offer(packed)),
    );
  }

  static async open(path: string, name = path): Promise<Tape> {
    const reader = new LogReader(name, path);
    try {
      return new Tape(reader, await reader.header());
    } catch (error) {
      await reader.close();
      throw error;
    }
  }

  /** The benchmark of a finished run, once its last line has been read. */
  get best(): { readonly offer: Offer; readonly upperBound: number } | undefined {
    return this.end && { offer: this.#offer(this.end.best.steps), upperBound: this.end.best.upperBound };
  }

  #offer(packed: Packed, seat = 0): Offer {
    const steps = unpack(packed);
    const problem = stepsProblem(steps, this.#markets[seat].size);
    if (problem) throw this.reader.damaged(`holds a bad curve (${problem})`);
    return new Offer(this.#markets[seat], steps);
  }

  /** The records that are left. Pass each batch to `play` before taking the next. */
  async *records(): AsyncGenerator<LogRecord> {
    for (let record = await this.#next(); record; record = await this.#next()) yield record;
  }

  async #next(): Promise<LogRecord | undefined> {
    const record = await this.reader.next();
    if (record && this.end) throw this.reader.damaged('follows the end of the run');
    if (record?.kind === 'end') {
      if (record.rounds !== this.rounds)
        throw this.reader.damaged(`counts ${record.rounds} rounds, not ${this.rounds}`);
      this.end = record;
    }
    return record;
  }

  /** Plays a batch, or its start if `stop.aborted` turns true. */
  play(batch: Batch, onRound: (round: Round) => void, stop?: { readonly aborted: boolean }): void {
    const { buyers, rivals = [], answers = [] } = batch;
    const types = this.#markets[0].types.length;
    if (batch.from !== this.rounds + 1 || this.rounds + buyers.length > this.header.spec.rounds) {
      throw this.reader.damaged(`does not continue from round ${this.rounds}`);
    }
    if (rivals.length !== this.curves.length - 1)
      throw this.reader.damaged("does not have every rival's curves");
    const posted = [batch, ...rivals].map((postings, seat) => this.#posted(postings, seat, buyers.length));
    const fullRound = (batch.rivals ?? batch.ids ?? batch.as) && this.#fullRounds(batch, posted);
    // The next pair of `answers`, and where in the batch its round is.
    let pair = 0;
    let answeredAt = answers.length > 0 ? answers[0] : -1;
    for (let at = 0; at < buyers.length; at++) {
      if (stop?.aborted) return;
      const type = positionOf(buyers, at);
      if (!(type >= 0 && type < types)) throw this.reader.damaged('has a buyer of no known type');
      let answer: number | undefined;
      if (at === answeredAt) {
        answer = answers[pair + 1] ?? NaN;
        pair += 2;
        answeredAt = pair < answers.length ? at + 1 + answers[pair] : -1;
      }
      const offer = posted[0][at];
      this.rounds++;
      onRound(
        fullRound
          ? fullRound(at, type, answer)
          : new Round(this.rounds, offer, type, this.#stepOf(offer, type, answer)),
      );
    }
    if (pair !== answers.length) throw this.reader.damaged('has an answer for no round');
  }

  /** A seller's curve in each of a batch's `count` rounds. */
  #posted({ forget, add = [], curves }: Postings, seat: number, count: number): Offer[] {
    const table = this.curves[seat];
    if (forget) table.length = seat > 0 ? 0 : this.header.candidates.length;
    for (const packed of add) table.push(this.#offer(packed, seat));
    const posted = new Array<Offer>(count);
    let at = 0;
    for (let k = 0; k < curves.length; k += 2) {
      const offer = table[curves[k]];
      if (!(offer instanceof Offer)) throw this.reader.damaged('refers to a curve that it has not given');
      const end = at + curves[k + 1];
      if (!(end <= count)) throw this.reader.damaged('has more curves than buyers');
      while (at < end) posted[at++] = offer;
    }
    if (at !== count) throw this.reader.damaged('has more buyers than curves');
    return posted;
  }

  /** The rounds of a batch with rivals, persons or types that buyers gave. */
  #fullRounds({ sellers, ids = [], as = [] }: Batch, posted: readonly Offer[][]) {
    const stated = new Map(as.flatMap((at, k) => (k % 2 === 0 ? [[at, as[k + 1]] as const] : [])));
    if (![...stated.values()].every((type) => type < this.#markets[0].types.length))
      throw this.reader.damaged('has a buyer who gave no known type');
    return (at: number, type: number, answer: number | undefined): Round => {
      const all = posted.map((offers) => offers[at]);
      const hasRivals = all.length > 1;
      const posting = hasRivals
        ? new JointPosting(this.rounds, this.#join(all))
        : new Posting(this.rounds, all[0]);
      const seat = hasRivals ? positionOf(sellers ?? '', at) : 0;
      if (!(seat >= 0 && seat < all.length)) throw this.reader.damaged('has a sale by no known seller');
      const id = ids[at] ?? undefined;
      const step = this.#stepOf(offerAt(seat, posting), type, answer);
      const arrival = new FullArrival(posting, id === undefined ? type : new Person(type, id));
      return new FullRound(arrival, step && new Answer(step, hasRivals ? seat : undefined, stated.get(at)));
    };
  }

  #stepOf(offer: Offer, type: number, answer: number | undefined): Step | undefined {
    if (answer === undefined) return offer.choiceOf(type);
    if (answer === NO_STEP) return undefined;
    if (Number.isInteger(answer) && answer >= 1 && answer <= offer.steps.length)
      return offer.steps[answer - 1];
    throw this.reader.damaged('has an answer that is no step of its curve');
  }

  /** Compares the totals on the line just read with those worked out again. */
  reconcile(logged: { sales: number; revenue: number }, found: { sales: number; revenue: number }): void {
    if (
      logged.sales === found.sales &&
      Math.abs(logged.revenue - found.revenue) <= REVENUE_TOLERANCE * found.revenue
    )
      return;
    throw this.reader.damaged(
      `gives ${logged.sales} sales for ${logged.revenue}, but the rounds add up to ${found.sales} for ${found.revenue}`,
    );
  }
}
