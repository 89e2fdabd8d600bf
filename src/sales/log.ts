import type { Quoted } from '../inference/history.js';
import { Tape } from '../log/tape.js';
import { typeNames } from '../market/market.js';
import type { Offer } from '../market/offer.js';
import { stepsInMoney } from '../market/price-list.js';
import { WALKS_AWAY } from '../market/purchase.js';
import type { Round } from '../protocol/messages.js';
import { InputError } from '../support/errors.js';
import { plural, quote, quoteAll } from '../support/text.js';
import { checkedSteps } from './list.js';
import type { Fail } from './numbers.js';
import { keyOf, Quotes, typeNamed, type Sales, type SalesContext } from './quotes.js';

export const RIVALS_NOTE = 'has rivals. A sale that was lost to one is taken for a buyer who walked away.';

/** What our seller heard in a logged run. */
export async function salesInLog(path: string, context: SalesContext): Promise<Sales> {
  const { names, size, currency, tierColumns, onNote } = context;
  const fail: Fail = (problem) => {
    throw new InputError(`${path}: ${problem}`);
  };
  if (tierColumns) fail('a log has no columns. Leave out --tier-columns.');
  const tape = await Tape.open(path);
  try {
    const { spec } = tape.header;
    if (keyOf(spec.currency ?? '') !== keyOf(currency ?? '')) {
      const named = (name?: string) => (name ? quote(name) : 'no currency');
      const theirs = named(spec.currency);
      fail(
        `its prices are in ${theirs}, and the market's in ${named(currency)}. Use a source in ${theirs}, such as the log itself.`,
      );
    }
    const logged = typeNames(spec.market);
    const mismatch = () =>
      fail(
        `its types are ${quoteAll(logged)}, and the market's are ${quoteAll(names)}. Use a source with the log's types, such as the log itself.`,
      );
    const types = logged.map((name) => typeNamed(name, names, mismatch));
    if (new Set(types).size !== names.length) mismatch();

    const quotes = new Quotes(names.length, fail);
    const known = new WeakMap<Offer, Quoted>();
    let last: Quoted | undefined;
    const hear = ({ offer, step, type, as }: Round) => {
      last = known.get(offer);
      if (!last) {
        const steps = stepsInMoney(offer.steps, spec);
        last = quotes.of(checkedSteps(steps, size, fail));
        known.set(offer, last);
      }
      if (step) quotes.add(last, types[as ?? type], offer.steps.indexOf(step));
      else quotes.add(last, undefined, WALKS_AWAY);
    };
    for await (const record of tape.records()) if (record.kind === 'rounds') tape.play(record, hear);

    if (!last) fail('the log has no rounds, so no quotes. Give one of a run that was played.');
    if (spec.rivals) onNote?.(`${path} ${RIVALS_NOTE}`);
    if (!tape.end) onNote?.(`${path} is of an unfinished run, with ${plural(tape.rounds, 'round')} so far.`);
    return { lists: quotes.lists, current: last.steps };
  } finally {
    await tape.reader.close();
  }
}
