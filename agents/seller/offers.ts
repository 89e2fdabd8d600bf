import type { Market } from '../../src/market/market.js';
import { Offer } from '../../src/market/offer.js';
import { areFrozenSteps, sameSteps, stepsKey, stepsProblem, type Step } from '../../src/market/steps.js';
import { InputError } from '../../src/support/errors.js';

/** A learner may post a new curve every round, so only this many steps are remembered. */
const REMEMBERED_STEPS = 16_384;

/** Checks and copies steps from a learner, and finds the offer for them. */
export function offerMaker(market: Market): (steps: unknown) => Offer {
  const known = new Map<string, Offer>();
  const forFrozen = new WeakMap<object, Offer>();
  let held = 0;
  let last: Offer | undefined;

  function offerFor(given: unknown): Offer {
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
    held += steps.length;
    if (held > REMEMBERED_STEPS) {
      known.clear();
      held = steps.length;
    }
    last = new Offer(market, steps);
    known.set(key, last);
    return last;
  }

  return (given) => {
    const met = forFrozen.get(given as object);
    if (met) return met;
    const offer = offerFor(given);
    if (areFrozenSteps(given)) forFrozen.set(given, offer);
    return offer;
  };
}
