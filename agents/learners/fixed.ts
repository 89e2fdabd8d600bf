import type { Step } from '../../src/market/steps.js';
import type { Learner, LearnerContext } from '../../src/protocol/learner.js';

/** Posts the same curve every round. */
export function fixed({ evaluate }: LearnerContext, steps: readonly Step[]): Learner {
  const curve = evaluate(steps);
  return { post: () => curve, observe() {}, save: () => null, restore() {} };
}
