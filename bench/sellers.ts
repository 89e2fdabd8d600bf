import { writeFileSync } from 'node:fs';
import { createMarket, type Market } from '../src/market/market.js';
import { chooseStep, WALKS_AWAY } from '../src/market/purchase.js';
import type { Step } from '../src/market/steps.js';
import { demandOf, revenuesOf, USUAL_SPREAD, type Demand } from '../src/market/varied.js';
import { sum } from '../src/market/weights.js';
import { bestVaried } from '../src/planning/varied/optimum.js';
import { searchVaried } from '../src/planning/varied/search.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import { normal, randomStream, type Random } from '../src/support/random.js';

// Invented sellers whose truth is known, to score advice and `bayes` by.

export const TIERS = 3;
const RICHEST = 1000;
const POOREST = 100;
const MOST_WRONG = 3;
const PRICE_LEVELS = [0.7, 1, 1.4];
/** Another distribution is scored as a mix of this many narrow log-normals. */
const PARTS = 101;
const PART_SPREAD = 0.01;

/** Each gives the logarithm of a buyer's factor, with mean 0 and deviation 1. */
export const SHAPES = {
  'log-normal': normal,
  even: (random: Random) => Math.sqrt(3) * (2 * random() - 1),
  'two humps': (random: Random) => (random() < 1 / 2 ? -0.95 : 0.95) + 0.31 * normal(random),
  'long upper tail': (random: Random) => -Math.log(1 - random()) - 1,
};

export interface Truth {
  readonly spread: number;
  readonly shape?: keyof typeof SHAPES;
}

/** Her types are equally common, with budgets from 100 to 1,000 in a drawn order. Her guesses are off by up to three times. */
export async function inventSeller(curves: string, { spread, shape = 'log-normal' }: Truth, seed: number) {
  const random = randomStream(seed, `seller ${spread}`).next;
  const { size, types } = (await resolveScenario(curves)).spec.market;
  const ladder = types.map((_, k) => ({
    order: random(),
    budget: RICHEST * (POOREST / RICHEST) ** (k / (types.length - 1)),
  }));
  const budgets = ladder.sort((a, b) => a.order - b.order).map(({ budget }) => budget);
  const guesses = budgets.map((budget) => budget * MOST_WRONG ** (2 * random() - 1));
  const marketOf = (given: number[]) => ({
    size,
    types: types.map((type, k) => ({ ...type, budget: given[k] })),
  });
  const market = createMarket(marketOf(budgets));
  const equal = types.map(() => 1 / types.length);
  const crowds = (each: number) =>
    demandOf(
      equal,
      equal.map(() => each),
    );
  const demands =
    shape === 'log-normal'
      ? [crowds(spread)]
      : partsOf(crowds(PART_SPREAD), () => spread * SHAPES[shape](random));
  const earned = (steps: readonly Step[]) => sum(revenuesOf(market, steps, demands)) / demands.length;
  const starts = [listFor(market, crowds(spread))];
  const search = { demands, worthOf: sum, starts, highestPrice: Infinity, leastGain: 0, tries: 3000 };
  const guessed = listFor(createMarket(marketOf(guesses)), crowds(USUAL_SPREAD));

  function quote(steps: readonly Step[]): string {
    const { name, value } = market.types[Math.floor(random() * types.length)];
    const factor = Math.exp(spread * SHAPES[shape](random));
    const step = chooseStep(steps.map(({ upTo, price }) => factor * value(upTo) - price));
    const curve = steps.map(({ upTo, price }) => `${upTo}=${price.toFixed(2)}`).join(' ');
    return step === WALKS_AWAY ? `${curve},,0` : `${curve},${name},${steps[step].upTo}`;
  }

  return {
    truth: { ...marketOf(budgets), currency: 'USD' },
    guesses: { ...marketOf(guesses), currency: 'USD' },
    guessed,
    earned,
    best: earned(searchVaried(market, { tiers: TIERS }, search)),
    /** A third of the quotes each at three levels of the guessed list. With `haggling`, each is off by up to that share. */
    saveHistory(path: string, quotes: number, haggling = 0): string {
      const rows = Array.from({ length: quotes }, (_, k) => {
        const level = PRICE_LEVELS[Math.floor((k * PRICE_LEVELS.length) / quotes)];
        return quote(
          guessed.map(({ upTo, price }) => ({
            upTo,
            price: price * level * (1 + haggling * (2 * random() - 1)),
          })),
        );
      });
      writeFileSync(path, `curve,type,amount\n${rows.join('\n')}\n`);
      return path;
    },
  };
}

/** The planner's prices end at 1, so it is given the market in units far above any budget. */
function listFor({ size, types }: Market, demand: Demand): Step[] {
  const unit = 100 * RICHEST;
  const small = createMarket({ size, types: types.map((type) => ({ ...type, budget: type.budget / unit })) });
  return bestVaried(small, demand, { tiers: TIERS }, 0.2).map(({ upTo, price }) => ({
    upTo,
    price: price * unit,
  }));
}

function partsOf(demand: Demand, draw: () => number): Demand[] {
  const shifts = Float64Array.from({ length: PARTS * PARTS }, draw).sort();
  return Array.from({ length: PARTS }, (_, k) =>
    demand.map((crowd) => ({ ...crowd, shift: shifts[k * PARTS + (PARTS >> 1)] })),
  );
}
