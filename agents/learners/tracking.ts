import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { thompson } from './thompson.js';

/**
 * Thompson sampling whose counts fade over about `window` rounds. It follows a changing mix, and grows
 * unsure enough about a type that it has turned away to try her again. The default window, T^(2/3),
 * balances the noise of a short memory, T / sqrt(window), against the lag of a long one after a change.
 */
export function tracking(context: LearnerContext, window = Math.max(2, context.rounds ** (2 / 3))): Learner {
  return thompson(context, 1 - 1 / window);
}
