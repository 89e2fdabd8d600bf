import { isDeepStrictEqual } from 'node:util';
import type { Market } from '../../src/market/market.js';
import { Offer } from '../../src/market/offer.js';
import type { Strategy } from '../../src/protocol/agents.js';
import type { Learner } from '../../src/protocol/learner.js';
import type { Feedback } from '../../src/protocol/messages.js';
import { blame } from '../../src/protocol/plug-in.js';
import { InputError } from '../../src/support/errors.js';
import { quote } from '../../src/support/text.js';
import { offerMaker } from './offers.js';

/** Holds any learner, built in or not, to the contract, and names it in whatever goes wrong. */
export class GuardedLearner implements Strategy {
  readonly #who: string;
  readonly #market: Market;
  readonly #learner: Learner;
  readonly #toOffer: (steps: unknown) => Offer;
  /** The candidate posted last, which most rounds post again. */
  #checked: Offer | undefined;

  /** `market` is the one in which the curves are posted, whichever the learner was told of. */
  constructor(who: string, market: Market, create: () => Learner) {
    this.#who = who;
    this.#market = market;
    this.#toOffer = offerMaker(market);
    this.#learner = this.#attempt('create', () => {
      const made = create() as Partial<Learner> | undefined;
      if (typeof made?.post === 'function' && typeof made.observe === 'function') return made as Learner;
      throw new InputError(`expected { post, observe }, two functions, got ${quote(made)}`);
    });
  }

  post(round: number): Offer {
    try {
      const posted = this.#learner.post(round) as { steps?: unknown } | undefined;
      const checked = this.#checked;
      return posted === checked && checked ? checked : this.#check(posted);
    } catch (error) {
      throw blame(this.#who, error, 'post');
    }
  }

  observe(feedback: Feedback): void {
    try {
      const result = (this.#learner as { observe(feedback: Feedback): unknown }).observe(feedback);
      if (result !== undefined) refusingPromise(result);
    } catch (error) {
      throw blame(this.#who, error, 'observe');
    }
  }

  /** Undefined if the learner has no state that JSON can carry faithfully. */
  save(): unknown {
    if (!this.#learner.save || !this.#learner.restore) return undefined;
    const state = this.shown();
    try {
      return isDeepStrictEqual(JSON.parse(JSON.stringify(state)), state) ? state : undefined;
    } catch {
      return undefined;
    }
  }

  /** Whatever the learner's `save` gives, for a trace. */
  shown(): unknown {
    return this.#attempt('save', () => this.#learner.save?.());
  }

  restore(state: unknown): void {
    this.#attempt('restore', () => this.#learner.restore?.(state));
  }

  /** Lets the learner give up what it holds, such as a process. It may be called twice. */
  end(): void {
    (this.#learner as Partial<Disposable>)[Symbol.dispose]?.();
  }

  #check(posted: { steps?: unknown } | undefined): Offer {
    if (!Offer.isFor(this.#market, posted)) return this.#toOffer(posted?.steps ?? refusingPromise(posted));
    this.#checked = posted;
    return posted;
  }

  #attempt<T>(method: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw blame(this.#who, error, method);
    }
  }
}

function refusingPromise(value: unknown): unknown {
  if (!(value instanceof Promise)) return value;
  value.catch(() => undefined);
  throw new InputError('it returned a promise. Rounds do not wait, so remove "async".');
}
