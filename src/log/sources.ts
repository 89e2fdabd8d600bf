import type { Sources, Spec } from '../protocol/spec.js';
import type { Header } from './format.js';
import { sourcesFromLastTurn } from './legacy/versions.js';

/** The header's keys for the sources of each turn. Earlier turns are listed unless they follow from the last. */
export function sourcesToLog(
  spec: Spec,
  byTurn: readonly Sources[],
): Pick<Header, 'sources' | 'earlierSources'> {
  const sources = byTurn[byTurn.length - 1];
  const follows = JSON.stringify(sourcesFromLastTurn({ spec, sources })) === JSON.stringify(byTurn);
  return follows ? { sources } : { sources, earlierSources: byTurn.slice(0, -1) };
}

/** The sources of each turn of a logged run. */
export function loggedSources(header: Header): readonly Sources[] {
  const { sources, earlierSources } = header;
  return earlierSources ? [...earlierSources, sources] : sourcesFromLastTurn(header);
}
