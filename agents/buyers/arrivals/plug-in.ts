import type { Arrivals } from '../../../src/protocol/agents.js';
import type { AdversaryContext, ArrivalsDefinition, Tick } from '../../../src/protocol/buyers.js';
import type { Round } from '../../../src/protocol/messages.js';
import { quote } from '../../../src/support/text.js';
import type { Consult } from '../consultation.js';
import { positionFinder } from './names.js';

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
  const told = ({ offer, type, step }: Round): Tick['last'] => ({
    steps: offer.steps,
    type: types[type],
    amount: step?.upTo ?? 0,
    payment: step?.price ?? 0,
  });
  let round = 0;
  return () => {
    const last = lastRound?.();
    round++;
    return positionOf(ask(last ? { round, last: told(last) } : { round }), round);
  };
}
