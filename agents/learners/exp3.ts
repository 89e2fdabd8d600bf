import type { Learner, LearnerContext } from '../../src/protocol/learner.js';
import { Tree } from './support/tree.js';

/**
 * Exp3 (Auer, Cesa-Bianchi, Freund and Schapire, 2002), a baseline that ignores revealed types. It explores
 * with probability eta = sqrt(K ln K / ((e - 1) T)), and credits only the posted arm, with payment / chance.
 */
export function exp3({ candidates, rounds, random }: LearnerContext, given?: number): Learner {
  const arms = candidates.length;
  const eta = given ?? Math.min(1, Math.sqrt((arms * Math.log(arms)) / ((Math.E - 1) * rounds)));
  const exponents = new Float64Array(arms);
  const weights = new Tree(arms, (a, b) => a + b, 0);
  const { nodes, firstLeaf } = weights;
  let [offset, posted] = [0, 0];
  weights.fill(() => 1);

  function drawByWeight(point: number): number {
    let [node, left] = [1, point * nodes[1]];
    while (node < firstLeaf) {
      node *= 2;
      if (left >= nodes[node] && nodes[node + 1] > 0) left -= nodes[node++];
    }
    return node - firstLeaf;
  }

  return {
    post() {
      const point = random();
      posted = point < eta ? Math.floor((point / eta) * arms) : drawByWeight((point - eta) / (1 - eta));
      return candidates[posted];
    },
    observe(feedback) {
      if (feedback.kind !== 'sale') return;
      const chance = eta / arms + ((1 - eta) * nodes[firstLeaf + posted]) / nodes[1];
      exponents[posted] += (eta * feedback.payment) / (chance * arms);
      // Weights are kept relative to an offset, so that they never overflow.
      if (exponents[posted] - offset > 100) {
        offset = exponents[posted];
        weights.fill((arm) => Math.exp(exponents[arm] - offset));
      } else weights.set(posted, Math.exp(exponents[posted] - offset));
    },
  };
}
