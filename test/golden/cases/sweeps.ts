import { DRIFTING, singlePoint, stochastic } from '../scenarios.js';
import { asReleased, sweepInProcess } from '../sweep-in-process.js';

const LADDER = { name: 'ladder', market: singlePoint(1, 0.42, 0.4), buyers: stochastic(2, 1, 1) };
const DRIFT = { ...DRIFTING, name: 'drift', market: singlePoint(0.2, 0.5, 0.9) };

export const sweeps = {
  'sweep, an overall ranking': (player) =>
    sweepInProcess(player, [LADDER, DRIFT], {
      learners: ['ucb', 'hedge', 'adaptive'],
      rounds: [100, 300],
      seeds: 3,
    }).then(asReleased),
  'sweep, variants of a learner': (player) =>
    sweepInProcess(player, [DRIFT], {
      learners: ['tracking'],
      set: { 'learner.window': [10, 100] },
      seeds: 3,
    }).then(asReleased),
};
