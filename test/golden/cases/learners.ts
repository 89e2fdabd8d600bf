import { counting } from '../plug-ins.js';
import {
  DRIFTING,
  EXPLORING,
  FIRST_EXPLORE,
  GROWING,
  LONG,
  POWER_LAWS,
  SHORT_SEASONS,
  SILENT_SWAP,
  STEADY,
} from '../scenarios.js';

const WITH_GROWING_FRONTIER = [
  'adaptive',
  'full-information',
  'greedy',
  'hedge',
  'thompson',
  'tracking',
  'ucb',
];
const WITH_OTHER_CURVES = ['exp3', 'flat', 'ftpl', 'oracle', 'ucb1'];
const WITH_OPTIONS = ['exp3(eta=0.2)', 'ftpl(theta=0.1)', 'hedge(eta=0.2)', 'tracking(window=20)'];

/** These buyers' answers often fall outside the bounds that earlier answers gave. */
const VERY_NOISY = { kind: 'noisy', spread: 0.3 };

const FIXED = {
  kind: 'fixed',
  steps: [
    { upTo: 3, price: 0.3 },
    { upTo: 10, price: 0.6 },
  ],
};

const withAnyBuyers = [...WITH_GROWING_FRONTIER, ...WITH_OTHER_CURVES].flatMap((learner) => [
  [`learner ${learner}`, (player) => player.run({ ...STEADY, learner })],
  [`learner ${learner}, long drift`, (player) => player.run({ ...DRIFTING, learner, rounds: LONG })],
]);
const withGrowth = WITH_GROWING_FRONTIER.map((learner) => [
  `learner ${learner}, growing frontier`,
  (player) => player.run({ ...GROWING, learner }),
]);
const withOptions = WITH_OPTIONS.map((learner) => [
  `learner ${learner}`,
  (player) => player.run(DRIFTING, { learner }),
]);

export const learners = {
  ...Object.fromEntries([...withAnyBuyers, ...withGrowth, ...withOptions]),
  'learner fixed': (player) => player.run({ ...STEADY, learner: FIXED }),
  'learner plug-in': (player) => player.run({ ...DRIFTING, learner: counting(player.api) }),
  'learner guarded': (player) => player.run({ ...SILENT_SWAP, learner: 'guarded' }),
  'learner guarded, small values': (player) =>
    player.run('pennies', { learner: 'guarded', rounds: 1000, effort: 0.02 }),
  'learner adaptive, audits': (player) => player.run(SILENT_SWAP),
  'learner adaptive, safeguard': (player) => player.run(SHORT_SEASONS),
  'learner explore': (player) => player.run({ ...STEADY, learner: FIRST_EXPLORE }),
  'learner explore, long drift': (player) =>
    player.run({ ...DRIFTING, learner: FIRST_EXPLORE, rounds: LONG }),
  'learner explore, noisy buyers': (player) => player.run(EXPLORING),
  'learner explore, answers that contradict': (player) => player.run({ ...EXPLORING, behaviour: VERY_NOISY }),
  'learner explore, power laws': (player) =>
    player.run({ ...EXPLORING, market: POWER_LAWS, behaviour: 'rational' }),
  'learner explore, mistaken beliefs': (player) =>
    player.run({ ...EXPLORING, beliefs: { error: 0.1 }, behaviour: 'rational' }),
  'learner explore, one tier': (player) => player.run({ ...EXPLORING, tiers: 1 }),
  'learner explore, revision 2': (player) => player.run({ ...STEADY, beliefs: 'none' }),
  'learner explore, revision 2, mistaken beliefs': (player) =>
    player.run({
      ...EXPLORING,
      learner: 'explore',
      market: POWER_LAWS,
      beliefs: { error: 0.1 },
      behaviour: 'rational',
    }),
};
