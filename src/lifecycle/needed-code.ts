import { filesOf, hasCode } from '../../agents/buyers/arrivals/registry.js';
import type { Header } from '../log/format.js';
import { loggedSources } from '../log/sources.js';
import { PLUG_IN, type Sources } from '../protocol/spec.js';
import { begins, inRound, turnsOf, type Turn } from '../protocol/turns.js';
import { hasRivalsCode } from '../scenario/code.js';

/** Which of a logged run's agents are about to play, and in which rounds. */
export interface Needs {
  readonly from?: number;
  readonly to?: number;
  readonly learner?: boolean;
  readonly buyers?: boolean;
  readonly behaviour?: boolean;
  readonly rivals?: boolean;
  /** Whether files that this user has run count as named. */
  readonly trusts?: boolean;
}

/** A logged turn, and which of its agents start in it and are code. */
export interface Wanted extends Turn {
  readonly sources: Sources;
  /** The turn's last round, unless it is the last turn. */
  readonly until?: number;
  readonly needsLearner: boolean;
  readonly needsScenario: boolean;
  readonly dataFiles: readonly string[];
}

export function wantedTurns(header: Header, needs: Needs): Wanted[] {
  const { from = 1, to = Infinity } = needs;
  const turns = turnsOf(header.spec);
  const sources = loggedSources(header);
  const first = inRound(turns, from);
  return turns.map((turn, k) => {
    const isLater = turn.after > first.after && turn.after < to;
    const starts = (part: 'learner' | 'buyers') =>
      needs[part] === true && (turn === first || (isLater && begins(part, turn)));
    const { buyers } = turn.buyers;
    const needsLearner = starts('learner') && turn.learner.learner.kind === PLUG_IN;
    const needsBehaviour =
      needs.behaviour === true && turn === first && header.spec.behaviour?.kind === PLUG_IN;
    const needsRivals = needs.rivals === true && turn === first && hasRivalsCode(header.spec);
    return {
      ...turn,
      sources: sources[k],
      until: turns.at(k + 1)?.after,
      needsLearner,
      needsScenario:
        needsBehaviour ||
        needsRivals ||
        (starts('buyers') && hasCode(buyers)) ||
        (needsLearner && !sources[k].learner),
      dataFiles: starts('buyers') ? filesOf(buyers) : [],
    };
  });
}
