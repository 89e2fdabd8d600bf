import { percent } from '../support/text.js';
import type { Departures } from './departures.js';
import type { Totals } from './summary.js';

/** The one answer, which the README and docs/guides/learners.md give too. */
export const WHICH_LEARNER =
  'Pick guarded. If the seller does not know the valuations, pick explore; if only the budgets are unknown or vary, bayes; against rivals, reply.';

/** These stay the defaults, since scenarios were released with them. */
const DEFAULTS = ['ucb', 'hedge'];
const POOR_SHARE = 0.97;

/** The revenue as a share of the benchmark, without the luck of the draw where that is known. */
export function benchmarkShare({ benchmark, regret, expectedRegret = regret }: Totals): number {
  return benchmark > 0 ? 1 - expectedRegret / benchmark : 1;
}

/** A sentence that names the learner to try, if a default one did badly. */
export function describeBetterLearner(run: Departures & { learner: string }, totals: Totals): string[] {
  const share = benchmarkShare(totals);
  const better = betterLearner(run);
  if (!DEFAULTS.includes(run.learner) || !totals.complete || share >= POOR_SHARE || !better) return [];
  // Where the share is the verdict's own, it is not said again.
  const finding =
    totals.expectedRegret === undefined
      ? 'Another learner may earn more.'
      : `Without the luck of who came, ${run.learner} earned only ${percent(share)} of the benchmark.`;
  return [`${finding} Try --learner ${better}.`];
}

function betterLearner({ rivals, spreads, behaviour, beliefs }: Departures): string | undefined {
  if (rivals) return 'reply';
  if (spreads) return 'bayes';
  // No learner is made for other behaviours, and the benchmark may be out of anyone's reach.
  if (behaviour !== undefined) return undefined;
  return beliefs ? 'explore' : 'guarded';
}
