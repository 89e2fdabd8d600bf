import type { Step } from '../../../src/market/steps.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Feedback } from '../../../src/protocol/messages.js';
import { Inquiry } from './explore/inquiry.js';
import { Knowledge } from './explore/knowledge.js';
import { settle, Settled, type SettledState } from './explore/settle.js';

/** docs/pricing.md describes the method. It can save itself only once it has stopped asking. */
export const explore = describeLearner({
  name: 'explore',
  group: 'unknown values',
  description: 'Finds the valuations from what buyers choose; for stochastic, rational buyers',
  options: {},
  uses: 'no list',
  worksBlind: true,
  create(context, _options, { withinBounds: planner }) {
    const knowledge = new Knowledge(context);
    const inquiry = new Inquiry(context, knowledge, planner).run();
    let question: readonly Step[] = [];
    let settled: Settled | undefined;
    function advance(next: ReturnType<typeof inquiry.next>): void {
      if (next.done) settled = new Settled(settle(knowledge, planner, next.value), context.rounds);
      else question = next.value;
    }
    advance(inquiry.next());
    return {
      post: () => settled?.post() ?? question,
      observe: (feedback: Feedback) =>
        settled ? settled.observe(feedback) : advance(inquiry.next(feedback)),
      save: () => settled?.save(),
      restore(state: SettledState) {
        settled = new Settled(state, context.rounds);
      },
    };
  },
});
