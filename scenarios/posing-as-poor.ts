import { defineBehaviour, defineScenario } from 'datamarket';
import { map } from 'rxjs';

/** Every buyer makes the rational choice, but a share of the banks tell the seller that they are students. */
const posing = defineBehaviour({
  name: 'posing',
  create:
    ({ random, params }) =>
    (visits) =>
      visits.pipe(
        map(({ type, choice }) => {
          const poses = type === 'bank' && random() < params.posers;
          return choice && poses ? { ...choice, as: 'student' } : choice;
        }),
      ),
});

export default defineScenario({
  description: 'Banks say that they are students, and the seller learns to charge what a student can pay',
  params: { posers: 0.8 },
  market: {
    types: [
      { name: 'student', valuation: { kind: 'table', points: [[1000, 0.3]] } },
      { name: 'bank', valuation: { kind: 'table', points: [[1000, 0.9]] } },
    ],
  },
  behaviour: posing,
  learner: 'ucb',
  rounds: 20_000,
  seed: 1,
});
