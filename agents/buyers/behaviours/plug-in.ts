import type { BuyerType } from '../../../src/market/market.js';
import type { Offer } from '../../../src/market/offer.js';
import type { Offers } from '../../../src/market/offers.js';
import type { Step } from '../../../src/market/steps.js';
import { Answer, type Behaviour } from '../../../src/protocol/agents.js';
import type { BehaviourContext, BehaviourDefinition, Purchase, Visit } from '../../../src/protocol/buyers.js';
import { InputError } from '../../../src/support/errors.js';
import { plainConstructor } from '../../../src/support/plain.js';
import { quote, quoteAll, suggest } from '../../../src/support/text.js';
import { warn } from '../../../src/support/warn.js';
import type { Consult } from '../consultation.js';

const ANSWER_KEYS = ['upTo', 'price', 'as', 'seller'];

const Visiting = plainConstructor<Visit, [number, BuyerType, number, Offer, Visit['id'], Offers | undefined]>(
  function (round, type, typeIndex, offer, id, offers) {
    this.round = round;
    this.type = type.name;
    this.typeIndex = typeIndex;
    this.steps = offer.steps;
    this.value = type.value;
    this.choice = offer.choiceOf(typeIndex);
    if (id !== undefined) this.id = id;
    if (offers) this.offers = offers.curves;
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
  const typeNames = types.map(({ name }) => name);
  let hasWarned = false;

  function warnOfOtherKeys(answer: Purchase): void {
    const other = Object.keys(answer).find((key) => !ANSWER_KEYS.includes(key));
    if (other === undefined) return;
    hasWarned = true;
    const cure =
      other === 'type' ? 'To give another type, use "as".' : `An answer has only ${quoteAll(ANSWER_KEYS)}.`;
    warn(`${who} answered with ${quote(other)}, which is ignored. ${cure}`, onNote);
  }

  function positionOf(key: 'as' | 'seller', name: string, names: readonly string[]): number {
    if (names.includes(name)) return names.indexOf(name);
    throw new InputError(
      `${who} answered with ${key}: ${quote(name)}, which is unknown. ${suggest(String(name), names)}`,
    );
  }

  /** The seller that she names, or whose own step she gave. Otherwise, one who has a step that `steps` lacks. */
  function seatFor(answer: Purchase, { curves, best }: Offers): number | undefined {
    if (answer.seller !== undefined)
      return positionOf(
        'seller',
        answer.seller,
        curves.map(({ name }) => name),
      );
    const own = curves.findIndex(({ steps }) => steps.includes(answer));
    if (own >= 0) return own;
    return postedIn(best, answer)
      ? undefined
      : Math.max(
          0,
          curves.findIndex((curve) => postedIn(curve, answer)),
        );
  }

  return (round, typeIndex, offer, id, offers) => {
    const given = ask(new Visiting(round, types[typeIndex], typeIndex, offer, id, offers));
    if (given === undefined || given === offer.choiceOf(typeIndex)) return given as Step | undefined;
    const answer = (given ?? {}) as Purchase;
    const seat = offers && seatFor(answer, offers);
    const step = postedIn(offers && seat !== undefined ? offers.all[seat] : offer, answer);
    if (!step)
      throw new InputError(
        `${who} answered ${spelled(given)}, which was not posted. Answer with one of steps, or undefined to walk away.`,
      );
    if (step !== answer && !hasWarned) warnOfOtherKeys(answer);
    const stated = answer.as === undefined ? typeIndex : positionOf('as', answer.as, typeNames);
    const as = stated === typeIndex ? undefined : stated;
    return seat === undefined && as === undefined ? step : new Answer(step, seat, as);
  };
}

function postedIn({ steps }: { steps: readonly Step[] }, { upTo, price }: Step): Step | undefined {
  return steps.find((posted) => posted.upTo === upTo && posted.price === price);
}

function spelled(answer: unknown): string {
  const { upTo, price, seller } = (answer ?? {}) as Partial<Purchase>;
  if (upTo === undefined) return quote(answer);
  return `{ upTo: ${quote(upTo)}, price: ${quote(price)}${seller === undefined ? '' : `, seller: ${quote(seller)}`} }`;
}
