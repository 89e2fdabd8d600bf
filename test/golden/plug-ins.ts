// These are objects and not modules, since loading a module starts esbuild's process.
import { map } from 'rxjs';

/** Each type in turn, for a random number of rounds. */
export function* takingTurns({ types, random, params }) {
  for (let turn = 0; ; turn++) {
    const length = Math.ceil(random() * params.longestTurn);
    for (let round = 0; round < length; round++) yield types[turn % types.length];
  }
}

/** The last type comes ever more often. */
export const richerInTime = ({ defineArrivals }) =>
  defineArrivals({
    name: 'richer-in-time',
    create:
      ({ types, rounds, random }) =>
      (ticks) =>
        ticks.pipe(map(({ round }) => (random() < round / rounds ? types.at(-1) : types[0]))),
  });

/** A buyer who has bought mostly comes again. */
export const returning = ({ defineArrivals }) =>
  defineArrivals({
    name: 'returning',
    reactive: true,
    create({ types, random, params }) {
      const anyType = () => types[Math.floor(random() * types.length)];
      const returns = (last) => last?.amount > 0 && random() < params.loyalty;
      return (ticks) => ticks.pipe(map(({ last }) => (returns(last) ? last.type : anyType())));
    },
  });

/** Some buyers take the first step if it is worth its price, and otherwise walk away. */
export const hasty = ({ defineBehaviour }) =>
  defineBehaviour({
    name: 'hasty',
    create({ random, params }) {
      function choose({ steps: [first], value, choice }) {
        if (random() >= params.haste) return choice;
        return first.price < value(first.upTo) ? first : undefined;
      }
      return (visits) => visits.pipe(map(choose));
    },
  });

/** Plans for the buyers that it has seen, and now and then tries a random candidate. It cannot save itself. */
export const counting = ({ defineLearner }) =>
  defineLearner({
    name: 'counting',
    params: { period: 50, curiosity: 0.2 },
    create({ market, candidates, plan, random, params, note }) {
      const seen = market.types.map(() => 1);
      let best = plan(seen);
      return {
        post: () =>
          random() < params.curiosity ? candidates[Math.floor(random() * candidates.length)] : best,
        observe(feedback) {
          if (feedback.kind === 'sale') seen[feedback.typeIndex]++;
          if (feedback.round % params.period === 0) best = plan(seen);
          note({ seen });
        },
      };
    },
  });

/** The values that the generator, the arrivals and the behaviour above read. */
export const PARAMS = { longestTurn: 30, loyalty: 0.7, haste: 0.3 };
