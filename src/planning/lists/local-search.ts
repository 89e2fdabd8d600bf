import { WALKS_AWAY } from '../../market/purchase.js';
import type { Step } from '../../market/steps.js';
import { bestBy } from '../../market/weights.js';
import { randomStream, type Random } from '../../support/random.js';
import { Pricer, UNSERVED, type ListProblem, type Sold } from './pricer.js';

/** A smaller gain is rounding noise. */
export const LEAST_GAIN = 1e-12;
/** A restart moves up to this many types at random. */
const MOST_MOVED = 3;

export interface PricedList {
  readonly steps: readonly Step[];
  /** The amount that is meant for each type, or 0. */
  readonly amounts: readonly number[];
  /** See `Pricer.worth`. */
  readonly worth: number;
  readonly work: number;
}

export interface SearchEffort {
  /** The search ends when this many restarts in a row have found nothing, or the work is done. */
  readonly restarts: number;
  readonly work: number;
}

interface Reached {
  readonly sold: Sold;
  readonly worth: number;
}

/** A good list, found by moving types and steps. Each of `starts` gives an amount for each type. */
export function searchLists(
  problem: ListProblem,
  starts: readonly (readonly number[])[],
  { restarts, work }: SearchEffort,
): PricedList {
  const { bounds } = problem;
  const pricer = new Pricer(problem);
  const positionOf = (amount: number) =>
    amount === 0 ? UNSERVED : bounds.indexOf(bestBy(bounds, (each) => -Math.abs(each.amount - amount)));
  const improve = (sold: Sold) => improved(pricer, withinTiers(pricer, sold), work);
  const given = starts.map((amounts) => amounts.map(positionOf));
  const reached = [...given, bestSinglePrice(pricer)].map(improve);
  let best = bestBy(reached, ({ worth }) => worth);

  const random = randomStream('lists', 'restarts').next;
  for (let failed = 0; failed < restarts && pricer.work < work; failed++) {
    const found = improve(shuffled(best.sold, bounds.length, random));
    if (found.worth > best.worth + LEAST_GAIN) failed = -1;
    if (found.worth >= best.worth) best = found;
  }
  const { sold, worth } = asBought(pricer, best);
  pricer.price(sold);
  const top = Math.max(...sold);
  const amounts = sold.map((position) =>
    position === UNSERVED ? 0 : bounds[position === top ? bounds.length - 1 : position].amount,
  );
  return { steps: pricer.steps, amounts, worth, work: pricer.work };
}

/** Means each type for the step that she takes, unless that costs anything. Steps that nobody takes then go. */
function asBought(pricer: Pricer, start: Reached): Reached {
  let reached = start;
  // New prices can change the choices again.
  for (let turn = 0; turn < start.sold.length; turn++) {
    pricer.price(reached.sold);
    const choices = reached.sold.map((_, type) => pricer.likelyChoice(type));
    const sold = choices.map((step) => (step === WALKS_AWAY ? UNSERVED : pricer.positions[step]));
    const worth = pricer.price(sold);
    if (worth < reached.worth - LEAST_GAIN || sold.every((position, type) => position === reached.sold[type]))
      break;
    reached = { sold, worth };
  }
  return reached;
}

function bestSinglePrice(pricer: Pricer): Sold {
  const last = pricer.problem.bounds.length - 1;
  const { low } = pricer.problem.bounds[last];
  const singles = low.map((price) => low.map((value) => (value >= price ? last : UNSERVED)));
  return bestBy(singles, (sold) => pricer.price(sold));
}

function stepsIn(sold: Readonly<Sold>): number[] {
  return [...new Set(sold)].filter((position) => position !== UNSERVED);
}

/** Merges steps, the cheapest merger first, until there are few enough. */
function withinTiers(pricer: Pricer, start: Sold): Sold {
  let sold = start;
  for (let steps = stepsIn(sold); steps.length > (pricer.problem.tiers ?? Infinity); steps = stepsIn(sold)) {
    const mergers = steps.flatMap((from) =>
      [UNSERVED, ...steps]
        .filter((to) => to !== from)
        .map((to) => sold.map((position) => (position === from ? to : position))),
    );
    sold = bestBy(mergers, (merger) => pricer.price(merger, Infinity));
  }
  return sold;
}

/** Moves one type, or all the types of one step, to the best amount, until no move gains. */
function improved(pricer: Pricer, start: Sold, work: number): Reached {
  const types = [...start.keys()];
  const trial = [...start];
  let best: Reached = { sold: start, worth: pricer.price(start) };
  function move(movers: readonly number[]): void {
    for (let position = UNSERVED; position < pricer.problem.bounds.length; position++) {
      for (const type of movers) trial[type] = position;
      const worth = pricer.price(trial);
      if (worth > best.worth + LEAST_GAIN) best = { sold: [...trial], worth };
    }
    for (const type of movers) trial[type] = best.sold[type];
  }

  let before: Reached;
  do {
    before = best;
    for (const type of types) move([type]);
    for (const step of stepsIn(best.sold)) {
      const movers = types.filter((type) => best.sold[type] === step);
      if (movers.length > 1) move(movers);
    }
  } while (best !== before && pricer.work < work);
  return best;
}

/** A few types moved together: to any amount, or to where another type is. */
function shuffled(sold: Readonly<Sold>, positions: number, random: Random): Sold {
  const below = (count: number) => Math.floor(random() * count);
  const next = [...sold];
  const target = random() < 1 / 2 ? below(positions) : sold[below(sold.length)];
  for (let moves = 1 + below(MOST_MOVED); moves > 0; moves--) next[below(sold.length)] = target;
  return next;
}
