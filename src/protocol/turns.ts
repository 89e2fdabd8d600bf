import { isDeepStrictEqual } from 'node:util';
import { asJson, type AgentSpec, type Spec } from './spec.js';

type History = NonNullable<Spec['history']>;

/**
 * The rounds from `after` + 1 on, for as long as the seed, the learner and the buyers stay the same. Each of the
 * three has an `after` of its own, which is an earlier one if it goes on from the turn before.
 */
export interface Turn {
  readonly after: number;
  readonly seed: History['seeds'][number];
  readonly learner: History['learners'][number];
  readonly buyers: History['buyers'][number];
}

export const PARTS = ['seed', 'learner', 'buyers'] as const;
export type Part = (typeof PARTS)[number];

/** A run that is no branch has one turn. */
export function turnsOf(spec: Spec): Turn[] {
  const { seeds, learners, buyers } = historyOf(spec);
  const changes = new Set([...seeds, ...learners, ...buyers].map(({ after }) => after));
  return [...changes]
    .sort((a, b) => a - b)
    .map((after) => ({
      after,
      seed: inRound(seeds, after + 1),
      learner: inRound(learners, after + 1),
      buyers: inRound(buyers, after + 1),
    }));
}

/** The spec of a run with these turns, on the market of `parent`. Without any change it has no history. */
export function withTurns(parent: Spec, turns: readonly Turn[], rounds: number): Spec {
  const beginning = <P extends Part>(part: P) =>
    turns.filter((turn) => begins(part, turn)).map((turn) => turn[part]);
  const history = asJson({
    first: firstRunOf(parent),
    seeds: beginning('seed'),
    learners: beginning('learner'),
    buyers: beginning('buyers'),
  });
  const last = inRound(turns, Infinity);
  const { learner, label } = last.learner;
  const { buyers } = last.buyers;
  const plain = { ...parent, seed: last.seed.seed, learner, label, buyers, rounds, history: undefined };
  return asJson(isDeepStrictEqual(asJson(historyOf(plain)), history) ? plain : { ...plain, history });
}

export function begins(part: Part, turn: Turn): boolean {
  return turn[part].after === turn.after;
}

/** The entry that holds in this round. */
export function inRound<Entry extends { readonly after: number }>(
  entries: readonly Entry[],
  round: number,
): Entry {
  return entries.findLast(({ after }) => after < round) ?? entries[0];
}

/** The seed and the horizon that drew the beliefs and sampled the candidates. No branch changes those. */
export function firstRunOf(spec: Spec): History['first'] {
  return historyOf(spec).first;
}

export function everyBuyers(spec: Spec): AgentSpec[] {
  return historyOf(spec).buyers.map(({ buyers }) => buyers);
}

function historyOf({ history, seed, rounds, learner, label, buyers }: Spec): History {
  return (
    history ?? {
      first: { seed, rounds },
      seeds: [{ after: 0, seed }],
      learners: [{ after: 0, rounds, learner, label }],
      buyers: [{ after: 0, rounds, buyers }],
    }
  );
}
