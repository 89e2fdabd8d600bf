import type { Offer } from '../market/offer.js';
import { stepsKey } from '../market/steps.js';
import type { Round } from '../protocol/messages.js';
import type { LogFile } from './file.js';
import { ALPHABET, NO_STEP, pack, type Batch, type Packed } from './format.js';

/** Rounds to a line. A killed run loses fewer than this. */
const BATCH = 4096;
/** A learner may post a new curve every round; past this many steps the table of curves starts again. */
const REMEMBERED_STEPS = 65_536;
/** How many objects beyond two for each curve may be remembered by identity. */
const SPARE_IDENTITIES = 1024;
const LETTERS = Buffer.from(ALPHABET);

/** Packs rounds into batches, and numbers each curve the first time it is posted. */
export class RoundWriter {
  readonly #buyers = Buffer.alloc(BATCH);
  #count = 0;
  #curves: number[] = [];
  #added: Packed[] = [];
  #answers: number[] = [];
  /** Where in the batch the round after the last of `answers` is. */
  #answered = 0;
  #forgot = false;
  #current: Offer | undefined;
  /** Where in the batch `current` was first posted. */
  #since = 0;
  #byIdentity = new Map<Offer, number>();
  #bySteps = new Map<string, number>();
  #next = 0;
  #steps = 0;

  /** `curves` is the table so far; the first `permanent` are the header's and are never forgotten. */
  constructor(
    private readonly file: LogFile,
    private readonly totals: { readonly rounds: number; readonly sales: number; readonly revenue: number },
    private curves: readonly Offer[],
    private readonly permanent: number,
  ) {
    this.#index();
  }

  /** `totals` must have counted the round already. */
  record({ offer, type, step }: Round): void {
    if (offer !== this.#current) this.#switchTo(offer);
    if (step !== offer.choiceOf(type)) this.#addAnswer(offer, step);
    this.#buyers[this.#count++] = LETTERS[type];
    if (this.#count === BATCH || this.#steps > REMEMBERED_STEPS) this.flush();
  }

  flush(): void {
    if (this.#count === 0 || this.file.broken) return;
    this.#closeStretch();
    const batch: Batch = {
      kind: 'rounds',
      from: this.totals.rounds - this.#count + 1,
      ...(this.#forgot && { forget: true }),
      ...(this.#added.length > 0 && { add: this.#added }),
      curves: this.#curves,
      buyers: this.#buyers.toString('latin1', 0, this.#count),
      ...(this.#answers.length > 0 && { answers: this.#answers }),
      sales: this.totals.sales,
      revenue: this.totals.revenue,
    };
    this.#count = 0;
    this.#since = 0;
    this.#answered = 0;
    this.#curves = [];
    this.#added = [];
    this.#answers = [];
    this.#forgot = this.#steps > REMEMBERED_STEPS;
    if (this.#forgot) {
      this.curves = this.curves.slice(0, this.permanent);
      this.#index();
    }
    this.file.write(batch);
  }

  #switchTo(offer: Offer): void {
    this.#closeStretch();
    this.#current = offer;
  }

  #addAnswer(offer: Offer, step: Round['step']): void {
    this.#answers.push(this.#count - this.#answered, step ? offer.steps.indexOf(step) + 1 : NO_STEP);
    this.#answered = this.#count + 1;
  }

  #index(): void {
    this.#byIdentity = new Map(this.curves.map((offer, number) => [offer, number]));
    this.#bySteps = new Map(this.curves.map((offer, number) => [stepsKey(offer.steps), number]));
    this.#next = this.curves.length;
    this.#steps = this.curves.slice(this.permanent).reduce((total, { steps }) => total + steps.length, 0);
  }

  #closeStretch(): void {
    if (!this.#current || this.#count === this.#since) return;
    this.#curves.push(
      this.#byIdentity.get(this.#current) ?? this.#numberOf(this.#current),
      this.#count - this.#since,
    );
    this.#since = this.#count;
  }

  #numberOf(offer: Offer): number {
    const key = stepsKey(offer.steps);
    let number = this.#bySteps.get(key);
    if (number === undefined) {
      number = this.#next++;
      this.#bySteps.set(key, number);
      this.#added.push(pack(offer.steps));
      this.#steps += offer.steps.length;
    }
    // Equal curves can come as ever new objects, which must not pile up.
    if (this.#byIdentity.size > 2 * this.#next + SPARE_IDENTITIES) this.#byIdentity.clear();
    this.#byIdentity.set(offer, number);
    return number;
  }
}
