import { describeLearner } from '../../../src/protocol/descriptors.js';
import { positive } from '../../../src/protocol/fields.js';
import { MOST_ARMS_SAVED, Tree } from '../support/tree.js';

/** Weights are kept relative to an offset, which moves once an exponent is this far above it. */
const HIGHEST_EXPONENT = 100;

/**
 * Exp3 (Auer, Cesa-Bianchi, Freund and Schapire, 2002), a baseline that ignores revealed types. It explores
 * with probability eta = sqrt(K ln K / ((e - 1) T)), and credits only the posted arm, with payment / chance.
 */
export const exp3 = describeLearner({
  name: 'exp3',
  group: 'baselines',
  description: 'Learns from what each candidate earned, and ignores who bought; for adversaries',
  options: { eta: positive.lt(1).optional() },
  create({ candidates, rounds, random }, options) {
    const arms = candidates.length;
    const eta = options.eta ?? Math.min(1, Math.sqrt((arms * Math.log(arms)) / ((Math.E - 1) * rounds)));
    const exponents = new Float64Array(arms);
    const weights = new Tree(arms, (a, b) => a + b, 0);
    let offset = 0;
    let posted = 0;
    weights.fill(() => 1);
    return {
      post() {
        const point = random();
        posted = point < eta ? Math.floor((point / eta) * arms) : armAt(weights, (point - eta) / (1 - eta));
        return candidates[posted];
      },
      observe(feedback) {
        if (feedback.kind !== 'sale') return;
        const { nodes, firstLeaf } = weights;
        const chance = eta / arms + ((1 - eta) * nodes[firstLeaf + posted]) / nodes[1];
        exponents[posted] += (eta * feedback.payment) / (chance * arms);
        if (exponents[posted] - offset > HIGHEST_EXPONENT) {
          offset = exponents[posted];
          weights.fill((arm) => Math.exp(exponents[arm] - offset));
        } else weights.set(posted, Math.exp(exponents[posted] - offset));
      },
      save: () => (arms > MOST_ARMS_SAVED ? undefined : { exponents: [...exponents], offset }),
      restore(state: { exponents: number[]; offset: number }) {
        exponents.set(state.exponents);
        offset = state.offset;
        weights.fill((arm) => Math.exp(exponents[arm] - offset));
      },
    };
  },
});

/** The arm at a point of [0, 1), where each takes a stretch in proportion to its weight. */
function armAt({ nodes, firstLeaf }: Tree, point: number): number {
  let node = 1;
  let left = point * nodes[1];
  while (node < firstLeaf) {
    node *= 2;
    if (left >= nodes[node] && nodes[node + 1] > 0) {
      left -= nodes[node];
      node++;
    }
  }
  return node - firstLeaf;
}
