import { z } from 'zod';
import { stepsInMoney } from '../../../src/market/price-list.js';
import { frozenSteps, stepsProblem, type Step } from '../../../src/market/steps.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { list, object, size, unit } from '../../../src/protocol/fields.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';

/** A number, also as the text "1,250.50" that plan prints. */
function printed(number: z.ZodType<number, number | string>) {
  const isGrouped = (given: unknown): given is string =>
    typeof given === 'string' && /^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(given);
  return z.preprocess(
    (given: number | string) => (isGrouped(given) ? Number(given.replaceAll(',', '')) : given),
    number,
  );
}

export const fixed = describeLearner({
  name: 'fixed',
  group: 'baselines',
  description: 'Posts the price list that you give it, in every round',
  options: {
    steps: list(z.array(object({ upTo: size, price: unit })).min(1)).optional(),
    priceList: list(z.array(object({ upTo: printed(size), price: printed(z.number().min(0)) })).min(1))
      .optional()
      .describe("In place of steps: prices in the market's currency, as plan prints them."),
  },
  uses: 'no list',
  worksBlind: true,
  resolve({ steps, priceList }, scale, fail) {
    if (!priceList) return { steps };
    if (steps) fail(['priceList'], 'give either steps or a priceList. Remove one.');
    const dear = priceList.findIndex(({ price }) => price > scale);
    if (dear >= 0) fail(['priceList', dear, 'price'], `nobody values the data above ${scale}. Lower it.`);
    return { steps: priceList.map(({ upTo, price }) => ({ upTo, price: price / scale })) };
  },
  inMoney: ({ steps = [] }, scale) => ({
    priceList: stepsInMoney(steps, { scale }),
  }),
  check({ steps }, market, fail) {
    if (!steps) {
      fail(
        ['steps'],
        `missing. Give them, as in --set 'learner.steps=[{upTo: ${market.size}, price: 0.5}]'.`,
      );
    }
    const problem = stepsProblem(steps, market.size);
    if (problem) fail(['steps'], `${problem}.`);
  },
  create: (context, { steps = [] }) => postingAlways(context, steps),
});

export function postingAlways({ evaluate, isBlind }: LearnerContext, steps: readonly Step[]): Learner {
  const curve = isBlind ? frozenSteps(steps) : evaluate(steps);
  return { post: () => curve, observe() {}, save: () => null, restore() {} };
}
