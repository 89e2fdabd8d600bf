import { isDeepStrictEqual } from 'node:util';
import { InputError, messageOf } from '../../src/support/errors.js';
import type { Market } from '../../src/market/market.js';
import { Offer } from '../../src/market/offer.js';
import { sameSteps, stepsKey, stepsProblem, type Step } from '../../src/market/steps.js';
import type { Learner, LearnerContext, LearnerDefinition } from '../../src/protocol/learner.js';
import type { Feedback } from '../../src/protocol/messages.js';
import { quote } from '../../src/support/text.js';
import type { Strategy } from './seller.js';

/** A learner may post a new curve every round, so only this many steps are remembered. */
const REMEMBERED_STEPS = 16_384;

/** Checks and copies steps from a learner, and finds the offer for them. */
export function offerMaker(market: Market): (steps: unknown) => Offer {
  const known = new Map<string, Offer>();
  let held = 0;
  let last: Offer | undefined;
  return (given) => {
    // Copied before it is checked, so that nothing can change in between.
    const copy: unknown = Array.isArray(given)
      ? Array.from(given as (Partial<Step> | null)[], (step) => ({ upTo: step?.upTo, price: step?.price }))
      : given;
    const problem = stepsProblem(copy, market.size);
    if (problem) throw new InputError(problem);
    const steps = copy as Step[];
    if (last && sameSteps(last.steps, steps)) return last;
    const key = stepsKey(steps);
    last = known.get(key);
    if (last) return last;
    if ((held += steps.length) > REMEMBERED_STEPS) {
      known.clear();
      held = steps.length;
    }
    known.set(key, (last = new Offer(market, steps)));
    return last;
  };
}

/** Holds any learner, built in or not, to the contract, and names it in whatever goes wrong. */
export class GuardedLearner implements Strategy {
  readonly #name: string;
  readonly #market: Market;
  readonly #learner: Learner;
  readonly #toOffer: (steps: unknown) => Offer;
  /** The candidate posted last, which most rounds post again. */
  #checked: Offer | undefined;

  constructor(definition: LearnerDefinition, context: LearnerContext) {
    this.#name = definition.name;
    this.#market = context.market;
    this.#toOffer = offerMaker(context.market);
    this.#learner = this.#attempt('create', () => {
      const made = definition.create(context) as Partial<Learner> | undefined;
      if (typeof made?.post === 'function' && typeof made.observe === 'function') return made as Learner;
      throw new InputError(`expected { post, observe }, two functions, got ${quote(made)}`);
    });
  }

  post(round: number): Offer {
    try {
      const posted = this.#learner.post(round) as { steps?: unknown } | undefined;
      if (posted === this.#checked && this.#checked) return this.#checked;
      if (Offer.isFor(this.#market, posted)) return (this.#checked = posted);
      return this.#toOffer(posted?.steps ?? refusingPromise(posted));
    } catch (error) {
      throw this.#blame('post', error);
    }
  }

  observe(feedback: Feedback): void {
    try {
      const result = (this.#learner as { observe(feedback: Feedback): unknown }).observe(feedback);
      if (result !== undefined) refusingPromise(result);
    } catch (error) {
      throw this.#blame('observe', error);
    }
  }

  /** Undefined if the learner has no state that JSON can carry faithfully. */
  save(): unknown {
    if (!this.#learner.save || !this.#learner.restore) return undefined;
    const state = this.#attempt('save', () => this.#learner.save?.());
    try {
      return isDeepStrictEqual(JSON.parse(JSON.stringify(state)), state) ? state : undefined;
    } catch {
      return undefined;
    }
  }

  restore(state: unknown): void {
    this.#attempt('restore', () => this.#learner.restore?.(state));
  }

  #attempt<T>(stage: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw this.#blame(stage, error);
    }
  }

  #blame(stage: string, error: unknown): Error {
    const who = `learner ${quote(this.#name)}`;
    return error instanceof InputError
      ? new InputError(`${who}, in ${stage}(): ${error.message}`)
      : new Error(`${who} threw in ${stage}(): ${messageOf(error)}`, { cause: error });
  }
}

function refusingPromise(value: unknown): unknown {
  if (!(value instanceof Promise)) return value;
  value.catch(() => undefined);
  throw new InputError('it returned a promise. Rounds do not wait, so remove "async".');
}
