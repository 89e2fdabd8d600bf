import { describeLearner } from '../../../src/protocol/descriptors.js';
import { MOST_ARMS_SAVED, Tree } from '../support/tree.js';

/** The ceilings are renewed each time the rounds have grown by one part in this many. */
const CEILING_PARTS = 1000;

/**
 * UCB1 (Auer, Cesa-Bianchi and Fischer, 2002), a baseline that ignores revealed types: each candidate is
 * an arm, tried once and then ranked by mean + sqrt(2 ln t / pulls) after t rounds.
 */
export const ucb1 = describeLearner({
  name: 'ucb1',
  group: 'baselines',
  description: 'Learns from what each candidate earned, and ignores who bought; for stochastic buyers',
  options: {},
  create({ candidates }) {
    const pulls = new Float64Array(candidates.length);
    const earned = new Float64Array(candidates.length);
    const index = (arm: number, logTime: number) =>
      earned[arm] / pulls[arm] + Math.sqrt((2 * logTime) / pulls[arm]);
    // Each index as it will be at `horizon` bounds it until then, so the search can skip most arms.
    const ceilings = new Tree(candidates.length, Math.max, -Infinity);
    let horizon = 0;
    let posted = 0;
    let highest = 0;

    function search(node: number, logTime: number): void {
      const { nodes, firstLeaf } = ceilings;
      if (nodes[node] < highest) return;
      if (node < firstLeaf) {
        const first = nodes[2 * node + 1] > nodes[2 * node] ? 1 : 0;
        search(2 * node + first, logTime);
        search(2 * node + 1 - first, logTime);
        return;
      }
      const arm = node - firstLeaf;
      const value = index(arm, logTime);
      if (value > highest || (value === highest && arm < posted)) {
        posted = arm;
        highest = value;
      }
    }

    return {
      post(round) {
        if (round <= candidates.length) {
          posted = round - 1;
          return candidates[posted];
        }
        if (round > horizon) {
          horizon = round + Math.ceil(round / CEILING_PARTS);
          ceilings.fill((arm) => index(arm, Math.log(horizon)));
        }
        highest = -1;
        search(1, Math.log(round - 1));
        return candidates[posted];
      },
      observe(feedback) {
        pulls[posted]++;
        if (feedback.kind === 'sale') earned[posted] += feedback.payment;
        if (horizon > 0) ceilings.set(posted, index(posted, Math.log(horizon)));
      },
      save: () => (pulls.length > MOST_ARMS_SAVED ? undefined : { pulls: [...pulls], earned: [...earned] }),
      // The ceilings only speed the search, and the next round renews them.
      restore(state: { pulls: number[]; earned: number[] }) {
        pulls.set(state.pulls);
        earned.set(state.earned);
      },
    };
  },
});
