import { hasty, PARAMS, returning, richerInTime, takingTurns } from '../plug-ins.js';
import { DRIFTING, NOISY, STEADY, stochastic } from '../scenarios.js';

const CYCLE = { kind: 'cycle', pattern: ['low', 'high', 'high', 'mid'] };
const SEASONS = {
  kind: 'seasons',
  seasons: [
    { rounds: 20, weights: { low: 3, mid: 1 } },
    { rounds: 10, weights: { high: 1 } },
  ],
  growth: 1.3,
};
const SEQUENCE = 'type\nlow\n# A comment\nhigh\n\nmid\nmid\nhigh\n';

/** The learner is the default one for these buyers. */
const meet = (player, buyers) => player.run({ ...STEADY, params: PARAMS, buyers });
const sellTo = (player, behaviour) => player.run({ ...STEADY, params: PARAMS, behaviour });

export const buyers = {
  'buyers stochastic': (player) => player.run({ ...STEADY, buyers: undefined, seed: 'a seed of text' }),
  'buyers cycle': (player) => meet(player, CYCLE),
  'buyers drift': (player) => meet(player, DRIFTING.buyers),
  'buyers seasons': (player) => meet(player, SEASONS),
  'buyers phases': (player) =>
    meet(player, {
      kind: 'phases',
      phases: [
        { rounds: 50, buyers: CYCLE },
        { share: 0.25, buyers: DRIFTING.buyers },
        { rounds: 70, buyers: takingTurns },
        {
          buyers: {
            kind: 'phases',
            phases: [{ share: 0.5, buyers: stochastic(1, 0, 1) }, { buyers: SEASONS }],
          },
        },
      ],
    }),
  'buyers sequence': (player) =>
    meet(player, { kind: 'sequence', file: player.file('buyers.txt', SEQUENCE), repeat: true }),
  'buyers log': async (player) => {
    const { summary } = await player.run({ ...DRIFTING, seed: 2 });
    return meet(player, { kind: 'log', file: summary.log });
  },
  'buyers generator': (player) => meet(player, takingTurns),
  'buyers plug-in': (player) => meet(player, richerInTime(player.api)),
  'buyers plug-in, in a phase': (player) =>
    meet(player, {
      kind: 'phases',
      phases: [{ rounds: 150, buyers: CYCLE }, { buyers: richerInTime(player.api) }],
    }),
  'buyers reactive': (player) => meet(player, returning(player.api)),

  'behaviour rational': (player) => sellTo(player, 'rational'),
  'behaviour noisy': (player) => sellTo(player, NOISY),
  'behaviour plug-in': (player) => sellTo(player, hasty(player.api)),
};
