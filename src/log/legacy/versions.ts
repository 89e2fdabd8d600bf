import type { Sources } from '../../protocol/spec.js';
import { inRound, turnsOf } from '../../protocol/turns.js';
import type { Header } from '../format.js';

// All that is known of logs from earlier releases. Their lines are read as they are: a version only lacks keys.

/** Before version 3 the last line has no place for it, and a replay must give the summary of its run. */
export function hasCandidateRegret({ version }: Header): boolean {
  return version >= 3;
}

/** Version 1 lists only the files that were imported by a relative path. */
export function listsEveryImport({ version }: Header): boolean {
  return version >= 2;
}

/** A branch without `earlierSources` names only the code and the files of its last turn, which earlier ones may share. */
export function sourcesFromLastTurn({ spec, sources }: Pick<Header, 'spec' | 'sources'>): Sources[] {
  const turns = turnsOf(spec);
  const last = inRound(turns, Infinity);
  return turns.map(({ learner }) =>
    learner.after === last.learner.after ? sources : { ...sources, learner: undefined },
  );
}
