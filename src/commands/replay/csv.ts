import { FULL_VERSION, type Header } from '../../log/format.js';
import { survey } from '../../log/survey.js';
import { isPlain } from '../../games/engines.js';
import { typeNames } from '../../market/market.js';
import { Offer } from '../../market/offer.js';
import type { Step } from '../../market/steps.js';
import { purchaseIn } from '../../protocol/rounds.js';
import { sellerNames } from '../../protocol/sellers.js';
import { csvCell, type Destination } from '../../support/text.js';
import { buyerNames } from '../../games/buyer-names.js';
import type { RunObserver } from '../../lifecycle/control.js';

const COLUMNS = ['round', 'type', 'amount', 'payment', 'buyer', 'curve', 'regret'];

/**
 * Writes a row for each round. Regret is against the curve that the summary will use, which `findBest` must
 * look ahead for unless the buyers have a fixed mix.
 */
export function csvObserver(
  destination: Destination,
  findBest: () => Promise<readonly Step[] | undefined>,
  log: { path: string; header: Header },
): RunObserver {
  return async ({ spec, market, expected }, books) => {
    const { ledger } = books;
    const identify = await buyerNames(spec);
    const types = typeNames(market).map(csvCell);
    const sellers = sellerNames(spec).map(csvCell);
    const steps = expected?.offer.steps ?? (await findBest());
    const best = steps && new Offer(market, steps);
    const rivals = (spec.rivals ?? []).map(({ name }) => csvCell(`curve of ${name}`));
    const isFull = await needsMoreColumns(log);
    const more = isFull ? ['id', 'as', ...(spec.rivals ? ['seller', ...rivals] : [])] : [];
    destination.write(`${[...COLUMNS, ...more].join()}\n`);
    books.listen((played) => {
      const { round, offer, offers, type, id, as, seat } = played;
      const step = purchaseIn(played);
      const regret = best ? ledger.demand()(best) - ledger.revenue : '';
      const cells = [
        round,
        types[type],
        step?.upTo ?? 0,
        step?.price ?? 0,
        identify(round, id),
        spelled(offer),
        regret,
      ];
      if (isFull) cells.push(csvCell(id), as === undefined ? '' : types[as]);
      if (offers) cells.push(seat === undefined ? '' : sellers[seat], ...offers.all.slice(1).map(spelled));
      destination.write(`${cells.join()}\n`);
    });
  };
}

async function needsMoreColumns({ path, header }: { path: string; header: Header }): Promise<boolean> {
  if (header.version >= FULL_VERSION) return true;
  // A damaged log gets its rows up to the damage, and then its error.
  return (
    !isPlain(header.spec) &&
    survey(path).then(
      ({ hasPersons }) => hasPersons,
      () => false,
    )
  );
}

const spellings = new WeakMap<Offer, string>();

/** With a colon between them, a spreadsheet would take an amount and a price for a time of day. */
function spelled(offer: Offer): string {
  if (!spellings.has(offer))
    spellings.set(offer, offer.steps.map(({ upTo, price }) => `${upTo}=${price}`).join(' '));
  return spellings.get(offer) as string;
}
