import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { begins, everyBuyers, PARTS, turnsOf, type Part, type Turn } from '../protocol/turns.js';
import { fittedFrom } from '../market/fitted.js';
import { learnerLabel, nameOf, spreadsOf, type Spec } from '../protocol/spec.js';
import type { Change, Departures } from '../simulation/departures.js';

export function departuresOf(spec: Spec): Departures {
  const { behaviour, beliefs, rivals } = spec;
  const changes = changesIn(turnsOf(spec));
  const spreads = rivals ? undefined : spreadsOf(spec);
  return {
    ...(behaviour && { behaviour: nameOf(behaviour) }),
    ...(spreads && { spreads }),
    ...fittedFrom(spec.market),
    ...(everyBuyers(spec).some(isReactive) && { reactive: true }),
    ...(beliefs && { beliefs: beliefs === 'none' ? beliefs : 'mistaken' }),
    ...(rivals && { rivals: rivals.map(({ name }) => name) }),
    ...(changes.length > 0 && { changes }),
  };
}

const NAMES: Record<Part, (turn: Turn) => string> = {
  seed: ({ seed }) => String(seed.seed),
  learner: ({ learner }) => learnerLabel(learner),
  buyers: ({ buyers }) => nameOf(buyers.buyers),
};

function changesIn(turns: readonly Turn[]): Change[] {
  return turns.slice(1).flatMap((turn, before) =>
    PARTS.filter((what) => begins(what, turn)).map((what) => ({
      after: turn.after,
      what,
      from: NAMES[what](turns[before]),
      to: NAMES[what](turn),
    })),
  );
}
