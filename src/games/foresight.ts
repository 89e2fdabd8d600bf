import { foresees } from '../../agents/learners/registry.js';
import { fixedMix } from '../protocol/spec.js';
import { inRound, type Turn } from '../protocol/turns.js';
import { afresh, codedTurns, type CodedTurn, type Resolved } from '../scenario/resolve.js';
import { countArrivals } from './buyer-side.js';

/**
 * Whether this round's seller is an oracle who has yet to be told who will come. A mix tells her enough, and a branch
 * keeps what it tells one who plays on in it. So only the first turn can have such an oracle.
 */
export function awaitsForesight(turns: readonly Turn[], round: number): boolean {
  const { after, learner, buyers } = inRound(turns, round);
  return after === 0 && foresees(learner.learner) && !learner.told && !fixedMix(buyers);
}

/** How many of each type the first turn would bring over its learner's whole horizon. */
export async function firstForesight(scenario: Resolved): Promise<number[]> {
  const [first] = codedTurns(scenario);
  return countArrivals(await afresh({ ...scenario, turns: [first] }), first.learner.rounds);
}

/** The turns, with this told to the oracle who begins after round `after`. */
export function tellingOracle(
  turns: readonly CodedTurn[],
  after: number,
  told: readonly number[],
): CodedTurn[] {
  return turns.map((turn) =>
    turn.learner.after === after ? { ...turn, learner: { ...turn.learner, told } } : turn,
  );
}

/** The scenario, ready to be played from this round on. `counted` saves counting the buyers. */
export async function withForesight(
  scenario: Resolved,
  round = 1,
  counted?: readonly number[],
): Promise<Resolved> {
  const turns = codedTurns(scenario);
  if (!awaitsForesight(turns, round)) return scenario;
  return { ...scenario, turns: tellingOracle(turns, 0, counted ?? (await firstForesight(scenario))) };
}
