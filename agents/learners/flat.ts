import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { ucb } from './ucb.js';

/** The best single price for all the data, learned by Algorithm 3. It shows what a curve adds. */
export function flat(context: LearnerContext): Learner {
  const singlePrices = context.candidates.filter(({ steps }) => steps.length === 1);
  return ucb(context, singlePrices);
}
