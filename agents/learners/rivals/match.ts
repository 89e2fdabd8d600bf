import type { PostedCurve } from '../../../src/market/offers.js';
import { lowerEnvelope, type Step } from '../../../src/market/steps.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';

export const match = describeLearner({
  name: 'match',
  group: 'rivals',
  description: "Matches the rivals' lowest price for each amount, and never undercuts",
  options: {},
  uses: 'no list',
  create({ market, plan, evaluate }) {
    const alone = plan(market.types.map(() => 1));
    const withinSize = (steps: readonly Step[]) =>
      steps.map(({ upTo, price }) => ({ upTo: Math.min(upTo, market.size), price }));
    let posted = alone;
    let seen: readonly PostedCurve[] | undefined;
    return {
      post: () => posted,
      observe({ rivals }) {
        if (!rivals || rivals === seen) return;
        seen = rivals;
        posted = evaluate(lowerEnvelope([alone.steps, ...rivals.map(({ steps }) => withinSize(steps))]));
      },
      save: () => posted.steps,
      restore: (steps: Step[]) => void (posted = evaluate(steps)),
    };
  },
});
