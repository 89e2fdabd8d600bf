import { z } from 'zod';
import type { Step } from '../../../src/market/steps.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Feedback } from '../../../src/protocol/messages.js';
import { Inquiry } from './explore/inquiry.js';
import { Knowledge } from './explore/knowledge.js';
import { REVISIONS } from './explore/revisions.js';
import { settle, Settled, type SettledState } from './explore/settle.js';

const FIRST = 1;
const LATEST = 2;

/** docs/reference/learners.md describes the method. It can save itself only once it has stopped asking. */
export const explore = describeLearner({
  name: 'explore',
  group: 'unknown values',
  description: 'Finds the valuations from what buyers choose; for stochastic, rational buyers',
  options: { revision: z.literal([FIRST, LATEST]).optional() },
  uses: 'no list',
  worksBlind: true,
  // A spec names no revision for the first, as those in released logs and sweep folders do not.
  resolve: ({ revision = LATEST }) => (revision === FIRST ? {} : { revision }),
  asWritten: ({ revision = FIRST }) => ({ revision }),
  create(context, options, { withinBounds: planner }) {
    const revision = REVISIONS[options.revision ?? FIRST];
    const knowledge = new Knowledge(context, revision);
    const inquiry = new Inquiry(context, knowledge, planner).run();
    let question: readonly Step[] = [];
    let settled: Settled | undefined;
    function advance(next: ReturnType<typeof inquiry.next>): void {
      if (next.done) settled = new Settled(settle(knowledge, planner, next.value), context.rounds, revision);
      else question = next.value;
    }
    advance(inquiry.next());
    return {
      post: () => settled?.post() ?? question,
      observe: (feedback: Feedback) =>
        settled ? settled.observe(feedback) : advance(inquiry.next(feedback)),
      save: () => settled?.save(),
      restore(state: SettledState) {
        settled = new Settled(state, context.rounds, revision);
      },
    };
  },
});
