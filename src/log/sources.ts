import type { Sources } from '../protocol/spec.js';
import type { Header } from './format.js';
import { sourcesFromLastTurn } from './legacy/versions.js';

/** The header's keys for the sources of each turn. Earlier turns are listed only if one differs from the last. */
export function sourcesToLog(byTurn: readonly Sources[]): Pick<Header, 'sources' | 'earlierSources'> {
  const sources = byTurn[byTurn.length - 1];
  const earlier = byTurn.slice(0, -1);
  const differs = earlier.some((each) => JSON.stringify(each) !== JSON.stringify(sources));
  return { sources, ...(differs && { earlierSources: earlier }) };
}

/** The sources of each turn of a logged run. */
export function loggedSources(header: Header): readonly Sources[] {
  const { sources, earlierSources } = header;
  return earlierSources ? [...earlierSources, sources] : sourcesFromLastTurn(header);
}
