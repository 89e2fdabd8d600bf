import type { Offer } from '../market/offer.js';
import { stepsKey } from '../market/steps.js';
import { pack, type Packed, type Postings } from './format.js';

/** A learner may post a new curve every round; past this many steps the table of curves starts again. */
const REMEMBERED_STEPS = 65_536;
/** How many objects beyond two for each curve may be remembered by identity. */
const SPARE_IDENTITIES = 1024;

/** One seller's curves in a batch of rounds. Each gets a number the first time that it is posted. */
export class CurveTable {
  /** The curve that is being posted. */
  current: Offer | undefined;
  #curves: number[] = [];
  #added: Packed[] = [];
  #forgot = false;
  /** Where in the batch `current` was first posted. */
  #since = 0;
  #byIdentity = new Map<Offer, number>();
  #bySteps = new Map<string, number>();
  #next = 0;
  #steps = 0;

  /** `known` is the table so far; the first `permanent` are the header's and are never forgotten. */
  constructor(
    private known: readonly Offer[],
    private readonly permanent = 0,
  ) {
    this.#index();
  }

  /** If so, the batch must end, so that the table can start again. */
  get isFull(): boolean {
    return this.#steps > REMEMBERED_STEPS;
  }

  /** From this place in the batch on, another curve is posted. */
  switchTo(offer: Offer, at: number): void {
    this.#closeStretch(at);
    this.current = offer;
  }

  /** The postings of a batch that has `count` rounds. The next batch begins here. */
  take(count: number): Postings {
    this.#closeStretch(count);
    const postings: Postings = {
      ...(this.#forgot && { forget: true }),
      ...(this.#added.length > 0 && { add: this.#added }),
      curves: this.#curves,
    };
    this.#since = 0;
    this.#curves = [];
    this.#added = [];
    this.#forgot = this.isFull;
    if (this.#forgot) {
      this.known = this.known.slice(0, this.permanent);
      this.#index();
    }
    return postings;
  }

  #index(): void {
    this.#byIdentity = new Map(this.known.map((offer, number) => [offer, number]));
    this.#bySteps = new Map(this.known.map((offer, number) => [stepsKey(offer.steps), number]));
    this.#next = this.known.length;
    this.#steps = this.known.slice(this.permanent).reduce((total, { steps }) => total + steps.length, 0);
  }

  #closeStretch(end: number): void {
    if (!this.current || end === this.#since) return;
    this.#curves.push(this.#byIdentity.get(this.current) ?? this.#numberOf(this.current), end - this.#since);
    this.#since = end;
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
