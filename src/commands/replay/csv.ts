import { typeNames } from '../../market/market.js';
import { Offer } from '../../market/offer.js';
import type { Step } from '../../market/steps.js';
import { benchmarkOf } from '../../simulation/summary.js';
import { csvCell, type Destination } from '../../support/text.js';
import { buyerNames } from '../../games/buyer-names.js';
import type { RunObserver } from '../../lifecycle/control.js';

/**
 * Writes a row for each round. Regret is against the curve that the summary will use, which `findBest` must
 * look ahead for unless the buyers have a fixed mix.
 */
export function csvObserver(
  destination: Destination,
  findBest: () => Promise<readonly Step[] | undefined>,
): RunObserver {
  return async ({ spec, market, expected }, books) => {
    const { ledger } = books;
    const identify = await buyerNames(spec);
    const types = typeNames(market).map(csvCell);
    const steps = expected?.offer.steps ?? (await findBest());
    const best = steps && new Offer(market, steps);
    let posted: Offer | undefined;
    let curve = '';
    destination.write('round,type,amount,payment,buyer,curve,regret\n');
    books.listen(({ round, offer, type, step }) => {
      // With a colon between them, a spreadsheet would take an amount and a price for a time of day.
      if (offer !== posted) curve = offer.steps.map(({ upTo, price }) => `${upTo}=${price}`).join(' ');
      posted = offer;
      const regret = best ? benchmarkOf(spec, best, ledger.rounds, ledger.arrivals) - ledger.revenue : '';
      destination.write(
        `${round},${types[type]},${step?.upTo ?? 0},${step?.price ?? 0},${identify(round)},${curve},${regret}\n`,
      );
    });
  };
}
