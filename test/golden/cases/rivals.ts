import { map } from 'rxjs';
import { STEADY } from '../scenarios.js';

const POPULATION = { kind: 'population', size: 40, weights: [3, 2, 1] };
const posing = {
  name: 'posing',
  create: () => map(({ id, choice }) => (choice && id % 2 ? { ...choice, as: 'low' } : choice)),
};
const against = (learner, ...rivals) => ({
  ...STEADY,
  learner,
  rivals: rivals.map((rival, k) => ({ name: `rival ${k + 1}`, ...rival })),
  effort: 0.01,
});

export const rivals = {
  'learner reply': (player) => player.run(against('reply', { learner: 'reply', size: 3 })),
  'learner reply, past its first searches': (player) =>
    player.run({ ...against('reply', { learner: 'hedge' }), rounds: 5000 }),
  'learner match': (player) =>
    player.run(against('match', { learner: 'hedge', beliefs: { error: 0.1 }, tiers: 2 })),
  'learner q-learning': (player) =>
    player.run({ ...against('q-learning', { learner: 'q-learning' }), rounds: 20_000 }),
  'buyers population': (player) => player.run({ ...STEADY, buyers: POPULATION }),
  'behaviour patient': (player) =>
    player.run({ ...STEADY, buyers: POPULATION, behaviour: 'patient', learner: 'hedge' }),
  'behaviour that gives another type': (player) =>
    player.run({ ...STEADY, buyers: POPULATION, behaviour: posing }),
  async 'branch with rivals and persons'(player) {
    const parent = await player.run({ ...against('q-learning', { learner: 'match' }), buyers: POPULATION });
    return player.branch(parent, { at: 50, seed: 2, learner: 'reply' });
  },
};
