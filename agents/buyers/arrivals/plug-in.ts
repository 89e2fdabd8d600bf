import type { Arrivals } from '../../../src/protocol/agents.js';
import type { AdversaryContext, ArrivalsDefinition, Tick } from '../../../src/protocol/buyers.js';
import type { Round } from '../../../src/protocol/messages.js';
import { plainConstructor } from '../../../src/support/plain.js';
import { quote } from '../../../src/support/text.js';
import type { Consult } from '../consultation.js';
import { positionFinder } from './names.js';

const LastRound = plainConstructor<NonNullable<Tick['last']>, [Round, readonly string[]]>(function (
  { offer, type, step },
  types,
) {
  this.steps = offer.steps;
  this.type = types[type];
  this.amount = step?.upTo ?? 0;
  this.payment = step?.price ?? 0;
});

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
  const positionOf = positionFinder(types, who);
  let round = 0;
  return () => {
    const last = lastRound?.();
    round++;
    return positionOf(ask(new Ticking(round, last && new LastRound(last, types))), round);
  };
}
