import { describeReference, type ReferenceSeller } from '../../../src/protocol/descriptors.js';
import type { LearnerContext } from '../../../src/protocol/learner.js';
import { ExponentialWeights } from '../support/exponential-weights.js';
import { Leader } from '../support/leader.js';

export const fullInformation = describeReference({
  name: 'full-information',
  group: 'reference',
  description: 'Is also told the type of each buyer who walks away',
  options: {},
  uses: 'frontier',
  createInformed: (context, { isStochastic }) =>
    isStochastic ? followTheLeader(context) : informedHedge(context),
});

/** For stochastic buyers: the best candidate for the types so far. */
function followTheLeader({ market, frontier }: LearnerContext): ReferenceSeller {
  const counts = new Float64Array(market.types.length);
  let leader = new Leader(frontier.candidates);
  return {
    post(round) {
      if (frontier.grow(round, counts)) leader = new Leader(frontier.candidates);
      return leader.best(counts);
    },
    observe() {},
    reveal: (type) => counts[type]++,
    save: () => [...counts],
    restore(state: number[]) {
      counts.set(state);
      leader = new Leader(frontier.candidates);
    },
  };
}

/** For any other buyers: exponential weights at the full-information rate, sqrt(8 ln K / T). */
function informedHedge({ frontier, rounds, random }: LearnerContext): ReferenceSeller {
  const weights = new ExponentialWeights(frontier);
  const eta = Math.sqrt((8 * Math.log(weights.size)) / rounds);
  return {
    post(round) {
      weights.grow(round);
      return weights.draw(random());
    },
    observe() {},
    reveal: (type) => weights.credit(type, eta),
    save: () => weights.save(),
    restore: (state: number[][]) => weights.restore(state),
  };
}
