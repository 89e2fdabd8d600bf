import type { Offers } from '../../../src/market/offers.js';
import type { Step } from '../../../src/market/steps.js';
import { Answer, type Behaviour } from '../../../src/protocol/agents.js';
import type { Random } from '../../../src/support/random.js';

/** Finds the seller for a buyer who has only picked a step. If several post it, a draw decides. */
export function amongSellers(behaviour: Behaviour, random: Random): Behaviour {
  return (round, type, offer, id, offers) => {
    const given = behaviour(round, type, offer, id, offers);
    const answer = given instanceof Answer ? given : undefined;
    if (!given || answer?.seat !== undefined) return given;
    const sellers = (offers as Offers).sellersOf(answer?.step ?? (given as Step));
    const { step, seat } = sellers[sellers.length > 1 ? Math.floor(random() * sellers.length) : 0];
    return new Answer(step, seat, answer?.as);
  };
}
