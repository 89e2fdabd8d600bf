import { createMarket, type Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import { stepsProblem } from '../market/steps.js';
import type { Round } from '../protocol/messages.js';
import { ALPHABET, unpack, type Batch, type Header, type LogRecord, type Packed } from './format.js';
import { LogReader } from './reader.js';

const POSITIONS = new Int8Array(128).fill(-1);
for (let type = 0; type < ALPHABET.length; type++) POSITIONS[ALPHABET.charCodeAt(type)] = type;

/** A log turned back into rounds. Every purchase is worked out again from the curve and the buyer's type. */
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

  static async open(path: string): Promise<Tape> {
    const reader = new LogReader(path);
    try {
      return new Tape(reader, await reader.header());
    } catch (error) {
      await reader.close();
      throw error;
    }
  }

  offer(packed: Packed): Offer {
    const steps = unpack(packed);
    const problem = stepsProblem(steps, this.market.size);
    if (problem) throw this.reader.damaged(`holds a bad curve (${problem})`);
    return new Offer(this.market, steps);
  }

  /** The next record. Pass each batch to `play` before asking again. */
  async next(): Promise<LogRecord | undefined> {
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
    const { curves, buyers } = batch;
    const types = this.market.types.length;
    if (batch.from !== this.rounds + 1 || this.rounds + buyers.length > this.header.spec.rounds) {
      throw this.reader.damaged(`does not continue from round ${this.rounds}`);
    }
    if (batch.forget) this.curves.length = this.header.candidates.length;
    for (const packed of batch.add ?? []) this.curves.push(this.offer(packed));
    let at = 0;
    for (let k = 0; k < curves.length; k += 2) {
      const offer = this.curves[curves[k]];
      if (!(offer instanceof Offer)) throw this.reader.damaged('refers to a curve that it has not given');
      for (const until = at + curves[k + 1]; at < until; at++) {
        if (stop?.aborted) return;
        const type = POSITIONS[buyers.charCodeAt(at)];
        if (!(type >= 0 && type < types)) throw this.reader.damaged('has a buyer of no known type');
        onRound({ round: ++this.rounds, offer, type });
      }
    }
    if (at !== buyers.length) throw this.reader.damaged('has more buyers than curves');
  }

  /** Compares the totals on the line just read with those worked out again. */
  reconcile(logged: { sales: number; revenue: number }, found: { sales: number; revenue: number }): void {
    if (logged.sales === found.sales && Math.abs(logged.revenue - found.revenue) <= 1e-9 * found.revenue)
      return;
    throw this.reader.damaged(
      `gives ${logged.sales} sales for ${logged.revenue}, but the rounds add up to ${found.sales} for ${found.revenue}`,
    );
  }
}
