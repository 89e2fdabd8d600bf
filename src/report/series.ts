import { replayWith } from '../commands/replay.js';
import { RunControl, type RunObserver } from '../lifecycle/control.js';
import { Offer } from '../market/offer.js';
import type { Reporting } from '../scenario/types.js';
import type { Account, ComparedRun } from './data.js';
import { fine } from './market-data.js';
import { Periods } from './periods.js';
import type { Stretch } from './run-data.js';

/** Replays a log for our seller's totals, her prices, and her accounts at these rising rounds. */
export async function seriesOf(
  log: string,
  rounds: readonly number[],
  { from, to, onNote, onProgress }: Stretch & Reporting,
): Promise<Pick<ComparedRun, 'totals' | 'accounts' | 'periods'>> {
  const periods = new Periods(1);
  // The best curve is known only at the end.
  const pending: ((best: Offer['steps']) => Account)[] = [];
  const observer: RunObserver = ({ market }, books) =>
    books.listen((played) => {
      periods.record(played);
      const { round } = played;
      if (round !== rounds[pending.length]) return;
      const { revenue, expectedRegret } = books.ledger;
      const earnedBy = books.ledger.demand();
      pending.push((best) => ({
        round,
        revenue: fine(revenue),
        regret: fine(earnedBy(new Offer(market, best)) - revenue),
        expectedRegret: expectedRegret && fine(expectedRegret),
      }));
    });
  const control = new RunControl({ onProgress }, [observer]);
  let totals!: ComparedRun['totals'];
  control.onEnd = (ended) => (totals = ended);
  const { optimalSteps } = await replayWith(control, log, { from, to, onNote, onProgress });
  const { even, growing } = periods.data;
  return { totals, accounts: pending.map((account) => account(optimalSteps)), periods: { even, growing } };
}
