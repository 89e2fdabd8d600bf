import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { everyBuyers } from '../protocol/history.js';
import { learnerLabel, nameOf, type History, type Spec } from '../protocol/spec.js';
import type { Change, Departures } from '../simulation/departures.js';

export function departuresOf(spec: Spec): Departures {
  const { behaviour, beliefs, history } = spec;
  const changes = history ? changesIn(history) : [];
  return {
    ...(behaviour && { behaviour: nameOf(behaviour) }),
    ...(everyBuyers(spec).some(isReactive) && { reactive: true }),
    ...(beliefs && { beliefs: beliefs === 'none' ? beliefs : 'mistaken' }),
    ...(changes.length > 0 && { changes }),
  };
}

function changesIn({ seeds, learners, buyers }: History): Change[] {
  const along = <Entry extends { after: number }>(
    what: Change['what'],
    entries: readonly Entry[],
    name: (entry: Entry) => string,
  ) =>
    entries
      .slice(1)
      .map((entry, k) => ({ after: entry.after, what, from: name(entries[k]), to: name(entry) }));
  return [
    ...along('seed', seeds, ({ seed }) => String(seed)),
    ...along('learner', learners, learnerLabel),
    ...along('buyers', buyers, (entry) => nameOf(entry.buyers)),
  ].sort((a, b) => a.after - b.after);
}
