import type { Candidate } from '../../../src/market/offer.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import { Leader } from './leader.js';

/** Algorithm 3's counts, per type. */
export interface Counters {
  /** Rounds in which she would have bought, had she come: T_i of eq. 5. */
  readonly couldBuy: Float64Array;
  /** Rounds in which she came and bought. */
  readonly seen: Float64Array;
}

export interface CountingRule {
  /** Turns the counts into this round's weights. */
  readonly weigh: (counters: Counters, weights: Float64Array) => void;
  /** Give the data away in round 1, so that no count is 0 afterwards. */
  readonly freeFirstRound?: boolean;
  /** The share of each count that survives a round. */
  readonly retention?: number;
  readonly candidates?: readonly Candidate[];
}

/** A learner that estimates the mix of buyers from the counts and posts the best candidate for it. */
export function countingLearner(context: LearnerContext, rule: CountingRule): Learner {
  const { weigh, freeFirstRound = false, retention = 1 } = rule;
  const m = context.market.types.length;
  const counters = { couldBuy: new Float64Array(m), seen: new Float64Array(m) };
  const { couldBuy, seen } = counters;
  const [weights, buys] = [new Float64Array(m), new Float64Array(m).fill(1)];
  const leader = new Leader(rule.candidates ?? context.candidates);
  const free = context.evaluate([{ upTo: context.market.size, price: 0 }]);
  let posted = free;
  return {
    post(round) {
      if (round === 1 && freeFirstRound) return free;
      weigh(counters, weights);
      const best = leader.best(weights);
      if (best !== posted) for (let i = 0; i < m; i++) buys[i] = best.buys[i] ? 1 : 0;
      return (posted = best);
    },
    observe(feedback) {
      for (let i = 0; i < m; i++) {
        couldBuy[i] = couldBuy[i] * retention + buys[i];
        seen[i] *= retention;
      }
      if (feedback.kind === 'sale') seen[feedback.typeIndex]++;
    },
    save: () => [[...couldBuy], [...seen]],
    restore(state: number[][]) {
      couldBuy.set(state[0]);
      seen.set(state[1]);
    },
  };
}
