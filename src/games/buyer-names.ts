import type { Id } from '../protocol/messages.js';
import type { Spec } from '../protocol/spec.js';
import { begins, firstRunOf, inRound, turnsOf } from '../protocol/turns.js';

export type Identify = (round: number, id?: Id) => string;

/**
 * The made-up name of each round's buyer. It follows that round's seed, so a branch begins with its parent's. A person
 * keeps the name that the first seed gave her.
 */
export async function buyerNames(spec: Spec): Promise<Identify> {
  // faker is slow to load, and most runs name nobody.
  const { identities, personNames } = await import('../../agents/buyers/identities.js');
  const namers = turnsOf(spec)
    .filter((turn) => begins('seed', turn))
    .map(({ after, seed }) => ({ after, identify: identities(seed.seed) }));
  let nameOf: ((id: Id) => string) | undefined;
  return (round, id) => {
    if (id === undefined) return inRound(namers, round).identify(round);
    nameOf ??= personNames(firstRunOf(spec).seed);
    return nameOf(id);
  };
}
