import { counting, hasty, PARAMS, returning, takingTurns } from '../plug-ins.js';
import { DRIFTING, GROWING, NOISY, SILENT_SWAP, STEADY } from '../scenarios.js';

const EARLY = 100;
const MIDDLE = 200;
const LATE = 300;
const LONGER = 600;
const OTHER_MIX = [1, 1, 8];
/** A log's first regular checkpoint. */
const CHECKPOINT = 262_144;

/** Both the learner and the buyers draw, and both have a place in time. */
const PARENT = { ...DRIFTING, learner: 'thompson' };
const ORACLE = { ...DRIFTING, learner: 'oracle' };

/** A run of the scenario, a branch of it, a branch of that, and so on. The last is the one shown. */
async function branchInTurn(player, scenario, ...changes) {
  let shown = await player.run(scenario);
  for (const change of changes) shown = await player.branch(shown, change);
  return shown;
}

const branching =
  (scenario, ...changes) =>
  (player) =>
    branchInTurn(player, scenario, ...changes);

export const branches = {
  'branch, unchanged': branching(PARENT, { at: MIDDLE }),
  'branch, seed': branching(PARENT, { at: MIDDLE, seed: 2 }),
  'branch, seed with noisy buyers and mistaken beliefs': branching(
    { ...PARENT, behaviour: NOISY, beliefs: { error: 0.05 } },
    { at: MIDDLE, seed: 2 },
  ),
  'branch, learner': branching(PARENT, { at: MIDDLE, learner: 'adaptive' }),
  'branch, learner with a fixed list': branching(PARENT, { at: MIDDLE, learner: 'exp3' }),
  "branch, a learner's option": branching(
    { ...PARENT, learner: 'tracking' },
    { at: MIDDLE, set: { 'learner.window': 10 } },
  ),
  'branch, learner on a growing frontier': branching(GROWING, { at: GROWING.rounds / 2, learner: 'hedge' }),
  'branch, weights': branching(STEADY, { at: MIDDLE, weights: OTHER_MIX }),
  'branch, a new drift': branching(PARENT, { at: MIDDLE, set: { 'buyers.to': [0, 1, 0] } }),
  'branch, more rounds': branching(PARENT, { at: MIDDLE, rounds: LONGER }),
  'branch, more rounds after the last': branching(PARENT, { at: PARENT.rounds, rounds: LONGER }),
  'branch, fewer rounds': branching(PARENT, { at: EARLY, rounds: LATE }),
  'branch, everything': branching(PARENT, {
    at: MIDDLE,
    seed: 2,
    learner: 'hedge',
    weights: OTHER_MIX,
    rounds: LONGER,
  }),

  'branch at round 0, seed': branching(PARENT, { at: 0, seed: 2 }),
  'branch at round 0, learner': branching(PARENT, { at: 0, learner: 'hedge' }),
  'branch at round 0, weights': branching(PARENT, { at: 0, weights: OTHER_MIX }),

  'branch at a regular checkpoint': branching(
    { ...STEADY, learner: 'ucb', rounds: CHECKPOINT + LONGER },
    { at: CHECKPOINT, seed: 2 },
  ),
  "branch at a stop's checkpoint": async (player) =>
    player.branch(await player.stopped(PARENT, MIDDLE), { at: MIDDLE, seed: 2 }),
  "branch after a stop's checkpoint": async (player) => {
    const resumed = await player.resume(await player.stopped(SILENT_SWAP, LATE));
    return player.branch(resumed, { at: LONGER, seed: 2 });
  },

  'branch of a branch, later': branching(
    PARENT,
    { at: EARLY, learner: 'hedge' },
    { at: MIDDLE, weights: OTHER_MIX },
    { at: LATE, seed: 2 },
  ),
  'branch of a branch, earlier': branching(
    PARENT,
    { at: LATE, learner: 'hedge', weights: OTHER_MIX },
    { at: EARLY, learner: 'ucb' },
  ),
  'branch of a branch, at the same round': branching(
    PARENT,
    { at: MIDDLE, seed: 2, learner: 'hedge', weights: OTHER_MIX },
    { at: MIDDLE, seed: 3, learner: 'tracking', weights: [5, 1, 1] },
  ),
  'branch of a branch, ending before its change': branching(
    PARENT,
    { at: LATE, weights: OTHER_MIX },
    { at: EARLY, seed: 2, rounds: LATE },
  ),

  'branch, an oracle goes on with another seed': branching(ORACLE, { at: MIDDLE, seed: 2 }),
  'branch, an oracle goes on with other buyers': branching(ORACLE, { at: MIDDLE, weights: [8, 1, 1] }),
  'branch, an oracle goes on twice': branching(
    ORACLE,
    { at: EARLY, weights: [8, 1, 1] },
    { at: MIDDLE, seed: 2, rounds: LONGER },
  ),
  'branch, an oracle takes over': branching(PARENT, { at: LATE, learner: 'oracle' }),
  'branch, full-information takes over': branching(STEADY, { at: MIDDLE, learner: 'full-information' }),

  'branch, a generator goes on': (player) => {
    const scenario = { ...PARENT, params: PARAMS, buyers: takingTurns };
    return branchInTurn(player, scenario, { at: MIDDLE, seed: 2, scenario });
  },
  'branch, reactive buyers and plug-ins go on': (player) => {
    const scenario = {
      ...STEADY,
      params: PARAMS,
      buyers: returning(player.api),
      behaviour: hasty(player.api),
      learner: counting(player.api),
    };
    return branchInTurn(player, scenario, { at: MIDDLE, seed: 2, scenario });
  },
  'branch, a plug-in takes over': (player) =>
    branchInTurn(player, PARENT, { at: MIDDLE, learner: counting(player.api) }),
  'branch, a sequence goes on': (player) => {
    const file = player.file('buyers.txt', 'low\nhigh\nmid\n');
    const scenario = { ...PARENT, buyers: { kind: 'sequence', file, repeat: true } };
    return branchInTurn(player, scenario, { at: MIDDLE, learner: 'ucb', rounds: LONGER });
  },
};
