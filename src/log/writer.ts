import type { Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { Round } from '../protocol/messages.js';
import { CurveTable } from './curve-table.js';
import type { LogFile } from './file.js';
import { ALPHABET, NO_STEP, type Batch } from './format.js';

/** Rounds to a line. A killed run loses fewer than this. */
export const BATCH = 4096;
export const LETTERS = Buffer.from(ALPHABET);

interface Totals {
  readonly rounds: number;
  readonly sales: number;
  readonly revenue: number;
}

/** Packs the rounds of a lone seller and nameless buyers into batches. */
export class RoundWriter {
  /** The rounds in the batch so far. */
  protected count = 0;
  readonly #table: CurveTable;
  readonly #buyers = Buffer.alloc(BATCH);
  /** The batch ends at this count, which is sooner if a table of curves is full. */
  #end = BATCH;
  #answers: number[] = [];
  /** Where in the batch the round after the last of `answers` is. */
  #answered = 0;

  /** `curves` is the table so far; the first `permanent` are the header's. */
  constructor(
    protected readonly file: LogFile,
    private readonly totals: Totals,
    curves: readonly Offer[],
    permanent: number,
  ) {
    this.#table = new CurveTable(curves, permanent);
  }

  /** `totals` must have counted the round already. */
  record({ offer, type, step }: Round): void {
    if (step !== offer.choiceOf(type)) this.addAnswer(offer, step);
    this.addRound(offer, type);
  }

  flush(): void {
    if (this.count === 0 || this.file.broken) return;
    const batch = this.takeBatch();
    this.count = 0;
    this.#end = BATCH;
    this.#answered = 0;
    this.#answers = [];
    this.file.write(batch);
  }

  protected addRound(offer: Offer, type: number): void {
    if (offer !== this.#table.current) this.switchTo(this.#table, offer);
    this.#buyers[this.count++] = LETTERS[type];
    if (this.count === this.#end) this.flush();
  }

  protected switchTo(table: CurveTable, offer: Offer): void {
    table.switchTo(offer, this.count);
    if (table.isFull) this.#end = this.count + 1;
  }

  /** For an answer that the purchase rule would not give. */
  protected addAnswer(offer: Offer, step: Step | undefined): void {
    this.#answers.push(this.count - this.#answered, step ? offer.steps.indexOf(step) + 1 : NO_STEP);
    this.#answered = this.count + 1;
  }

  protected takeBatch(): Batch {
    return {
      kind: 'rounds',
      from: this.totals.rounds - this.count + 1,
      ...this.#table.take(this.count),
      buyers: this.#buyers.toString('latin1', 0, this.count),
      ...(this.#answers.length > 0 && { answers: this.#answers }),
      sales: this.totals.sales,
      revenue: this.totals.revenue,
    };
  }
}
