import type { Arrivals } from '../../../src/protocol/agents.js';
import type { AdversaryContext, ArrivalsDefinition, Tick } from '../../../src/protocol/buyers.js';
import type { Round } from '../../../src/protocol/messages.js';
import { purchaseIn } from '../../../src/protocol/rounds.js';
import { plainConstructor } from '../../../src/support/plain.js';
import { quote } from '../../../src/support/text.js';
import type { Consult } from '../consultation.js';
import { buyerFinder } from './names.js';

const LastRound = plainConstructor<NonNullable<Tick['last']>, [Round, readonly string[]]>(
  function (played, types) {
    const { offer, offers, type, id, seat } = played;
    const step = purchaseIn(played);
    this.steps = (offers?.best ?? offer).steps;
    this.type = types[type];
    this.amount = step?.upTo ?? 0;
    this.payment = step?.price ?? 0;
    if (id !== undefined) this.id = id;
    if (offers && seat !== undefined) this.seller = offers.curves[seat].name;
  },
);

const Ticking = plainConstructor<Tick, [number, Tick['last']]>(function (round, last) {
  this.round = round;
  if (last) this.last = last;
});

/** An author's arrivals. Only reactive ones are given `lastRound`, and hear what it says. */
export function plugInArrivals(
  definition: ArrivalsDefinition,
  context: AdversaryContext,
  consult: Consult,
  lastRound?: () => Round | undefined,
): Arrivals {
  const { types } = context;
  const who = `arrivals ${quote(definition.name)}`;
  const ask = consult<Tick>(who, () => definition.create({ ...context, types: [...types] }));
  const buyerOf = buyerFinder(types, who);
  let round = 0;
  return () => {
    const last = lastRound?.();
    round++;
    return buyerOf(ask(new Ticking(round, last && new LastRound(last, types))), round);
  };
}
