import { begins, inRound, turnsOf } from '../protocol/turns.js';
import type { Spec } from '../protocol/spec.js';

/** The made-up name of each round's buyer. It follows that round's seed, so a branch begins with its parent's. */
export async function buyerNames(spec: Spec): Promise<(round: number) => string> {
  // faker is slow to load, and most runs name nobody.
  const { identities } = await import('../../agents/buyers/identities.js');
  const namers = turnsOf(spec)
    .filter((turn) => begins('seed', turn))
    .map(({ after, seed }) => ({ after, identify: identities(seed.seed) }));
  return namers.length === 1 ? namers[0].identify : (round) => inRound(namers, round).identify(round);
}
