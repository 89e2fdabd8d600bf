import { z } from 'zod';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import { samplingLearner } from '../steady-buyers/thompson.js';

const SHORTEST_WINDOW = 2;

/**
 * Thompson sampling whose counts fade over about `window` rounds. It follows a changing mix, and grows
 * unsure enough about a type that it has turned away to try her again. The default window, T^(2/3),
 * balances the noise of a short memory, T / sqrt(window), against the lag of a long one after a change.
 */
export const tracking = describeLearner({
  name: 'tracking',
  group: 'any buyers',
  description: 'Like thompson, but forgets old sales; for a mix that changes',
  options: { window: z.number().min(SHORTEST_WINDOW).optional() },
  uses: 'frontier',
  create(context, options) {
    const window = options.window ?? Math.max(SHORTEST_WINDOW, context.rounds ** (2 / 3));
    return samplingLearner(context, 1 - 1 / window);
  },
});
