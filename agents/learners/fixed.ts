import { z } from 'zod';
import { stepsProblem } from '../../src/market/steps.js';
import { describeLearner } from '../../src/protocol/descriptors.js';
import { list, object, size, unit } from '../../src/protocol/fields.js';

export const fixed = describeLearner({
  name: 'fixed',
  description: 'Posts the given steps every round',
  options: { steps: list(z.array(object({ upTo: size, price: unit })).min(1)) },
  ignoresCandidates: true,
  check({ steps }, market, fail) {
    // The bare name "fixed" passes the schema, and has no steps.
    if (!steps) {
      fail(
        ['steps'],
        `missing. Give them, as in --set 'learner.steps=[{upTo: ${market.size}, price: 0.5}]'.`,
      );
    }
    const problem = stepsProblem(steps, market.size);
    if (problem) fail(['steps'], `${problem}.`);
  },
  create({ evaluate }, { steps }) {
    const curve = evaluate(steps);
    return { post: () => curve, observe() {}, save: () => null, restore() {} };
  },
});
