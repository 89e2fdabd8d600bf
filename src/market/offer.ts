import type { Market } from './market.js';
import { chooseStep, WALKS_AWAY } from './purchase.js';
import { frozenSteps, reduceSteps, type Step } from './steps.js';

/** A price curve, with what each type does when it is posted. The lists follow `market.types`. */
export interface Candidate {
  readonly steps: readonly Step[];
  /** How many points each type buys; 0 if she walks away. */
  readonly amounts: readonly number[];
  /** What each type pays: r(i, p). A sale at price 0 is still a sale, so see `buys` for who buys. */
  readonly payments: readonly number[];
  /** Whether each type buys: the set S. */
  readonly buys: readonly boolean[];
}

/** The market's own `Candidate`: frozen, and impossible to forge, so the accounts can trust one. */
export class Offer implements Candidate {
  readonly steps: readonly Step[];
  readonly amounts: readonly number[];
  readonly payments: readonly number[];
  readonly buys: readonly boolean[];
  readonly #market: Market;
  // Every round reads these, and frozen arrays are several times slower to index.
  readonly #choices: (Step | undefined)[];
  readonly #payments: number[];

  constructor(market: Market, given: readonly Step[]) {
    // A subclass would be told who is asking in `choiceOf`, and could answer with any price.
    if (new.target !== Offer) throw new TypeError('a candidate cannot be subclassed');
    const steps = frozenSteps(reduceSteps(given));
    const choices = market.types.map(({ value }) => chooseStep(steps.map((s) => value(s.upTo) - s.price)));
    this.#market = market;
    this.#choices = choices.map((k) => (k === WALKS_AWAY ? undefined : steps[k]));
    this.#payments = this.#choices.map((step) => step?.price ?? 0);
    this.steps = steps;
    this.amounts = Object.freeze(this.#choices.map((step) => step?.upTo ?? 0));
    this.payments = Object.freeze([...this.#payments]);
    this.buys = Object.freeze(choices.map((k) => k !== WALKS_AWAY));
    Object.freeze(this);
  }

  static isFor(market: Market, value: unknown): value is Offer {
    return typeof value === 'object' && value !== null && #market in value && value.#market === market;
  }

  /** The step that a type buys, unless she walks away. */
  choiceOf(type: number): Step | undefined {
    return this.#choices[type];
  }

  /** The payments, weighted: expected revenue for a mix, or total revenue for counts. */
  revenue(weights: ArrayLike<number>): number {
    let total = 0;
    for (let i = 0; i < weights.length; i++) total += weights[i] * this.#payments[i];
    return total;
  }
}
// Plug-ins hold offers, and must not find the class through them: it trusts the steps that it is given.
Reflect.deleteProperty(Offer.prototype, 'constructor');
Object.freeze(Offer.prototype);
Object.freeze(Offer);

export function flatOffer(market: Market, price: number): Offer {
  return new Offer(market, [{ upTo: market.size, price }]);
}

/** The only single prices worth posting: each type's value for all the data. */
export function flatOffers(market: Market): Offer[] {
  const prices = new Set(market.types.map(({ value }) => value(market.size)));
  return [...prices].sort((a, b) => b - a).map((price) => flatOffer(market, price));
}
