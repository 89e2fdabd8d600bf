import { TIE } from '../../../src/market/purchase.js';
import type { Id } from '../../../src/protocol/messages.js';
import { describeBehaviour } from '../../../src/protocol/descriptors.js';
import { unit } from '../../../src/protocol/fields.js';
import { InputError } from '../../../src/support/errors.js';
import { LIMITS } from '../../../src/support/limits.js';
import { grouped } from '../../../src/support/text.js';

const DEFAULT_TOLERANCE = 0.1;
const DEFAULT_MEMORY = 0.9;

/** A deal is the value minus the price of what the rule would buy. Buyers without an id share their type's memory. */
export const patient = describeBehaviour({
  name: 'patient',
  description: 'The buyer remembers the best deal so far, and waits for one about as good',
  options: {
    tolerance: unit
      .optional()
      .describe(`The share by which a deal may fall short. Default: ${DEFAULT_TOLERANCE}.`),
    memory: unit
      .optional()
      .describe(
        `The share of a deal that the buyer remembers at the next visit. Default: ${DEFAULT_MEMORY}.`,
      ),
  },
  create({ market }, { tolerance = DEFAULT_TOLERANCE, memory = DEFAULT_MEMORY }) {
    const byPerson = new Map<Id, number>();
    const byType = new Map<Id, number>();
    return (_round, type, offer, id) => {
      const choice = offer.choiceOf(type);
      const deal = choice ? market.types[type].value(choice.upTo) - choice.price : 0;
      const seen = id === undefined ? byType : byPerson;
      const remembered = seen.get(id ?? type) ?? 0;
      seen.set(id ?? type, memory * Math.max(remembered, deal));
      if (seen.size > LIMITS.people)
        throw new InputError(
          `patient buyers can be ${grouped(LIMITS.people)} people at most. Let the arrivals use their ids again.`,
        );
      return deal + TIE >= (1 - tolerance) * remembered ? choice : undefined;
    };
  },
});
