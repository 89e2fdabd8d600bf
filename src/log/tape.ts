import { createMarket, type Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import { stepsProblem, type Step } from '../market/steps.js';
import { Round } from '../protocol/messages.js';
import { ALPHABET, NO_STEP, unpack, type Batch, type Header, type LogRecord, type Packed } from './format.js';
import { LogReader } from './reader.js';

const REVENUE_TOLERANCE = 1e-9;

/** A type's position, by the character code of her letter. */
const POSITIONS = new Int8Array(128).fill(-1);
for (let type = 0; type < ALPHABET.length; type++) POSITIONS[ALPHABET.charCodeAt(type)] = type;

/** A log turned back into rounds. A purchase is worked out again by the rule, unless the log has her answer. */
export class Tape {
  readonly market: Market;
  /** The curves that rounds refer to by number. */
  readonly curves: Offer[];
  /** Rounds played so far. */
  rounds = 0;
  /** The last line of a finished run, once it has been read. */
  end: Extract<LogRecord, { kind: 'end' }> | undefined;

  private constructor(
    readonly reader: LogReader,
    readonly header: Header,
  ) {
    this.market = createMarket(header.spec.market);
    this.curves = header.candidates.map((packed) => this.offer(packed));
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
    return this.end && { offer: this.offer(this.end.best.steps), upperBound: this.end.best.upperBound };
  }

  offer(packed: Packed): Offer {
    const steps = unpack(packed);
    const problem = stepsProblem(steps, this.market.size);
    if (problem) throw this.reader.damaged(`holds a bad curve (${problem})`);
    return new Offer(this.market, steps);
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
    const { curves, buyers, answers = [] } = batch;
    const types = this.market.types.length;
    if (batch.from !== this.rounds + 1 || this.rounds + buyers.length > this.header.spec.rounds) {
      throw this.reader.damaged(`does not continue from round ${this.rounds}`);
    }
    if (batch.forget) this.curves.length = this.header.candidates.length;
    for (const packed of batch.add ?? []) this.curves.push(this.offer(packed));
    let at = 0;
    // The next pair of `answers`, and where in the batch its round is.
    let pair = 0;
    let answeredAt = answers.length > 0 ? answers[0] : -1;
    for (let k = 0; k < curves.length; k += 2) {
      const offer = this.curves[curves[k]];
      if (!(offer instanceof Offer)) throw this.reader.damaged('refers to a curve that it has not given');
      for (const until = at + curves[k + 1]; at < until; at++) {
        if (stop?.aborted) return;
        const type = POSITIONS[buyers.charCodeAt(at)];
        if (!(type >= 0 && type < types)) throw this.reader.damaged('has a buyer of no known type');
        let step = offer.choiceOf(type);
        if (at === answeredAt) {
          step = this.#stepOf(offer, answers[pair + 1]);
          pair += 2;
          answeredAt = pair < answers.length ? at + 1 + answers[pair] : -1;
        }
        onRound(new Round(++this.rounds, offer, type, step));
      }
    }
    if (at !== buyers.length) throw this.reader.damaged('has more buyers than curves');
    if (pair !== answers.length) throw this.reader.damaged('has an answer for no round');
  }

  #stepOf({ steps }: Offer, answer: number): Step | undefined {
    if (answer === NO_STEP) return undefined;
    if (Number.isInteger(answer) && answer >= 1 && answer <= steps.length) return steps[answer - 1];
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
