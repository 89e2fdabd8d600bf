import { STEADY } from '../scenarios.js';

const VARIED = { ...STEADY, behaviour: { kind: 'varied', spread: 0.4 }, effort: 0.01 };

export const sales = {
  'behaviour varied': (player) => player.run({ ...VARIED, learner: 'hedge' }),
  'learner bayes': (player) => player.run({ ...VARIED, learner: 'bayes', rounds: 40 }),
};
