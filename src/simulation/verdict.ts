import { percent, printable } from '../support/text.js';
import type { Departures } from './departures.js';
import type { Totals } from './summary.js';

/** How a run went, in one sentence. There is none until the best curve has earned something. */
export function describeVerdict(
  { learner, rivals }: Departures & { learner: string },
  { revenue, benchmark, expectedRegret }: Totals,
): string | undefined {
  if (benchmark <= 0) return undefined;
  const best = rivals ? 'the best fixed reply to its rivals' : 'the best fixed price curve';
  const earns = expectedRegret === undefined ? 'would have earned' : 'earns on average';
  return `${printable(learner)} earned ${percent(revenue / benchmark)} of what ${best} ${earns}.`;
}
