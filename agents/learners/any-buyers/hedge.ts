import { bestBy, sum } from '../../../src/market/weights.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { positive } from '../../../src/protocol/fields.js';
import { ExponentialWeights } from '../support/exponential-weights.js';

const HIGHEST_RATE = 0.5;

/**
 * Exponential weights at rate eta = sqrt(ln K / ((e - 1) T)). With probability eta it posts a curve that
 * every type buys. A sale to type i credits each candidate with r(i, p) / P(i would have bought), which is
 * unbiased, so regret to the best candidate is about 2 sqrt((e - 1) T ln K) at most against any oblivious
 * adversary.
 */
export const hedge = describeLearner({
  name: 'hedge',
  group: 'any buyers',
  description: 'Picks candidates at random, favouring those that did well; the default against an adversary',
  options: { eta: positive.lt(1).optional() },
  uses: 'frontier',
  create({ market, frontier, rounds, random, evaluate, note }, options) {
    const weights = new ExponentialWeights(frontier);
    const eta =
      options.eta ?? Math.min(HIGHEST_RATE, Math.sqrt(Math.log(weights.size) / ((Math.E - 1) * rounds)));
    const boughtByAll = frontier.candidates.filter(({ buys }) => buys.every(Boolean));
    const probe =
      boughtByAll.length > 0
        ? bestBy(boughtByAll, ({ payments }) => sum(payments))
        : evaluate([{ upTo: market.size, price: 0 }]);
    const chanceOfSale = (type: number) => eta + (1 - eta) * weights.chanceOfSale(type);
    const thoughts = () => ({ eta, chancesOfSale: market.types.map((_, type) => chanceOfSale(type)) });
    return {
      post(round) {
        weights.grow(round);
        note(thoughts);
        const point = random();
        return point < eta ? probe : weights.draw((point - eta) / (1 - eta));
      },
      observe(feedback) {
        if (feedback.kind !== 'sale' || eta === 0) return;
        weights.credit(feedback.typeIndex, eta / chanceOfSale(feedback.typeIndex));
      },
      save: () => weights.save(),
      restore: (state: number[][]) => weights.restore(state),
    };
  },
});
