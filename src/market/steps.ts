import { LIMITS } from '../support/limits.js';
import { grouped, quote } from '../support/text.js';

/** Any amount above the previous step's `upTo`, and up to this one's, costs `price` in total. */
export interface Step {
  readonly upTo: number;
  readonly price: number;
}

/** Why `value` is not a price curve for a market of this size, if it is not. */
export function stepsProblem(value: unknown, size: number): string | undefined {
  if (!Array.isArray(value) || value.length === 0) {
    return `expected a list of steps such as [{ upTo: ${size}, price: 0.5 }], got ${quote(value)}`;
  }
  if (value.length > LIMITS.stepsPerCurve)
    return `a curve has at most ${grouped(LIMITS.stepsPerCurve)} steps`;
  let previous = 0;
  for (let k = 0; k < value.length; k++) {
    const { upTo, price } = (value[k] ?? {}) as Record<string, unknown>;
    if (typeof upTo !== 'number' || !Number.isInteger(upTo) || upTo <= previous || upTo > size) {
      return `step ${k + 1}: upTo must be a whole number above ${previous} and at most ${size}, got ${quote(upTo)}`;
    }
    if (typeof price !== 'number' || !(price >= 0 && price <= 1)) {
      return `step ${k + 1}: price must be a number from 0 to 1, got ${quote(price)}`;
    }
    previous = upTo;
  }
  return previous === size
    ? undefined
    : `the last step must have upTo ${size}, the market's size, not ${previous}`;
}

/**
 * Steps in order of amount, reduced so that amounts and prices rise strictly. A step that a later one
 * matches or undercuts is dropped: nobody would buy it.
 */
export function reduceSteps(steps: readonly Step[]): Step[] {
  const kept: Step[] = [];
  for (const { upTo, price } of steps) {
    while (kept.length > 0 && kept[kept.length - 1].price >= price) kept.pop();
    // Adding 0 turns -0, which JSON cannot carry, into 0.
    if (upTo > (kept.at(-1)?.upTo ?? 0)) kept.push({ upTo, price: price + 0 });
  }
  return kept;
}

/** The cheapest way to each amount, on any of these curves. */
export function lowerEnvelope(curves: readonly (readonly Step[])[]): Step[] {
  return reduceSteps(curves.flat().sort((a, b) => a.upTo - b.upTo));
}

/** The same steps with the last stretched to the market's size. No buyer then pays less (Lemma 3.1). */
export function stretched(steps: readonly Step[], size: number): Step[] {
  const reduced = reduceSteps(steps);
  return [...reduced.slice(0, -1), { upTo: size, price: reduced.at(-1)?.price ?? 0 }];
}

const unchanging = new WeakSet<object>();

/** A copy that cannot change, so that it need be checked only once, however often it is posted. */
export function frozenSteps(steps: readonly Step[]): readonly Step[] {
  const copy = Object.freeze(steps.map(({ upTo, price }) => Object.freeze({ upTo, price })));
  unchanging.add(copy);
  return copy;
}

export function areFrozenSteps(value: unknown): value is readonly Step[] {
  return unchanging.has(value as object);
}

export function sameSteps(a: readonly Step[], b: readonly Step[]): boolean {
  return a.length === b.length && a.every((step, k) => step.upTo === b[k].upTo && step.price === b[k].price);
}

export function stepsKey(steps: readonly Step[]): string {
  return steps.map(({ upTo, price }) => `${upTo}:${price}`).join(' ');
}
