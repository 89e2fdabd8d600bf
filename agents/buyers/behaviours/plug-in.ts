import type { BuyerType } from '../../../src/market/market.js';
import type { Offer } from '../../../src/market/offer.js';
import type { Step } from '../../../src/market/steps.js';
import type { Behaviour } from '../../../src/protocol/agents.js';
import type { BehaviourContext, BehaviourDefinition, Visit } from '../../../src/protocol/buyers.js';
import { InputError } from '../../../src/support/errors.js';
import { plainConstructor } from '../../../src/support/plain.js';
import { quote, quoteAll } from '../../../src/support/text.js';
import { warn } from '../../../src/support/warn.js';
import type { Consult } from '../consultation.js';

const ANSWER_KEYS = ['upTo', 'price'];

const Visiting = plainConstructor<Visit, [number, BuyerType, number, Offer]>(
  function (round, type, typeIndex, offer) {
    this.round = round;
    this.type = type.name;
    this.typeIndex = typeIndex;
    this.steps = offer.steps;
    this.value = type.value;
    this.choice = offer.choiceOf(typeIndex);
  },
);

/** An author's behaviour. Its answer only picks among the posted steps, so it cannot name its own price. */
export function plugInBehaviour(
  definition: BehaviourDefinition,
  context: BehaviourContext,
  consult: Consult,
  onNote?: (note: string) => void,
): Behaviour {
  const who = `behaviour ${quote(definition.name)}`;
  const ask = consult<Visit>(who, () => definition.create(context));
  const { types } = context.market;
  let hasWarned = false;

  function warnOfOtherKeys(answer: object): void {
    const other = Object.keys(answer).find((key) => !ANSWER_KEYS.includes(key));
    if (other === undefined) return;
    hasWarned = true;
    warn(
      `${who} answered with ${quote(other)}, which is ignored. An answer has only ${quoteAll(ANSWER_KEYS)}.`,
      onNote,
    );
  }

  return (round, typeIndex, offer) => {
    const answer = ask(new Visiting(round, types[typeIndex], typeIndex, offer));
    if (answer === undefined) return undefined;
    const { upTo, price } = (answer ?? {}) as Partial<Step>;
    const step = offer.steps.find((posted) => posted.upTo === upTo && posted.price === price);
    if (step && step !== answer && !hasWarned) warnOfOtherKeys(answer as object);
    if (step) return step;
    const given = upTo === undefined ? quote(answer) : `{ upTo: ${quote(upTo)}, price: ${quote(price)} }`;
    throw new InputError(
      `${who} answered ${given}, which was not posted. Answer with one of steps, or undefined to walk away.`,
    );
  };
}
