import { defineBehaviour, defineScenario } from 'datamarket';
import { map } from 'rxjs';

/** She makes the rational choice, but walks away unless it leaves her a share of its value. */
const bargainHunting = defineBehaviour({
  name: 'bargain-hunting',
  create:
    ({ random, params }) =>
    (visits) =>
      visits.pipe(
        map(({ choice, value }) => {
          const isHunter = random() < params.hunters;
          if (!choice || !isHunter) return choice;
          return choice.price <= (1 - params.discount) * value(choice.upTo) ? choice : undefined;
        }),
      ),
});

export default defineScenario({
  description: 'A behaviour of its own: some buyers walk away from anything but a bargain',
  params: { hunters: 0.3, discount: 0.1 },
  market: {
    size: 10_000,
    types: [
      { name: 'student', valuation: { kind: 'power-law', alpha: 0.4, beta: 0.5, gamma: 0.5 } },
      { name: 'bank', valuation: { kind: 'power-law', alpha: 0.95, beta: 1, gamma: 0.3 } },
    ],
  },
  behaviour: bargainHunting,
  rounds: 20_000,
  seed: 1,
});
