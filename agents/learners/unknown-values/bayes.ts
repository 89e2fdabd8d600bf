import { History, tally, topPrice, type Quoted } from '../../../src/inference/history.js';
import { Likelihood } from '../../../src/inference/likelihood.js';
import { guessedDemand } from '../../../src/inference/prior.js';
import { Sampler } from '../../../src/inference/sampler.js';
import { WALKS_AWAY } from '../../../src/market/purchase.js';
import { frozenSteps, type Step } from '../../../src/market/steps.js';
import type { Demand } from '../../../src/market/varied.js';
import { sum } from '../../../src/market/weights.js';
import { describeLearner } from '../../../src/protocol/descriptors.js';
import type { Learner, LearnerContext } from '../../../src/protocol/learner.js';
import type { Planners } from '../../../src/protocol/planners.js';

const CHAINS = 16;
/** A list stands until the rounds have grown by this share. */
const GROWTH = 0.1;
/** For each list: the sweeps of the sampler, before and after it rescues chains, and the tries of the search. */
const SWEEPS = 20;
const TRIES = 1500;
const LEAST_GAIN = 2e-4;
/** A list is the best on average over this many draws. With one she tries too much, and with many too little. */
const DRAWS = 3;
/** Prices start at most this many times the highest that she has guessed or been paid, and one more for so many rounds. */
const PRICE_REACH = { first: 1.2, rounds: 500 };

interface State {
  readonly lists: Quoted[];
  readonly demands: Demand[];
  readonly steps: readonly Step[];
  /** The round of the next list. */
  readonly due: number;
}

export const bayes = describeLearner({
  name: 'bayes',
  group: 'unknown values',
  description: 'Learns the budgets, their spread and the mix, as advise does; for a seller with few buyers',
  options: {},
  uses: 'no list',
  create: (context, _, planners) => bayesLearner(context, planners),
});

/** Thompson sampling from the posterior of src/inference, with her beliefs as the first guesses. */
function bayesLearner({ market, random, note }: LearnerContext, planners: Planners): Learner {
  const guesses = market.types.map(({ value }) => [{ upTo: market.size, price: value(market.size) }]);
  let history = new History();
  let demands = Array.from({ length: CHAINS }, () => guessedDemand(market.types.length, random));
  let posted: Quoted = { steps: [], outcomes: [] };
  let due = 1;

  function learn(): void {
    const sampler = new Sampler(new Likelihood(market, history.lists), demands, random);
    for (let sweep = 0; sweep < 2 * SWEEPS; sweep++) {
      if (sweep === SWEEPS) sampler.rescue();
      sampler.sweep();
    }
    demands = sampler.demands;
  }

  function listFor(round: number): readonly Step[] {
    const { lists } = history;
    const first = Math.floor(random() * CHAINS);
    const drawn = Array.from({ length: DRAWS }, (_, k) => demands[(first + k) % CHAINS]);
    const paid = lists.flatMap(({ steps, outcomes }) => outcomes.map(({ step }) => steps[step]?.price ?? 0));
    const reach = PRICE_REACH.first + round / PRICE_REACH.rounds;
    note({ draws: drawn });
    return planners.varied({
      demands: drawn,
      worthOf: sum,
      starts: [...guesses, ...lists.slice(-CHAINS).map(({ steps }) => steps)],
      highestPrice: Math.min(1, reach * Math.max(...guesses.map(topPrice), ...paid)),
      leastGain: LEAST_GAIN,
      tries: TRIES,
    });
  }

  return {
    post(round) {
      if (round >= due) {
        learn();
        posted = history.of(frozenSteps(listFor(round)));
        due = round * (1 + GROWTH);
      }
      return posted.steps;
    },
    observe(feedback) {
      if (feedback.kind === 'no-sale') tally(posted, undefined, WALKS_AWAY);
      else
        tally(
          posted,
          feedback.typeIndex,
          posted.steps.findIndex(({ upTo }) => upTo === feedback.amount),
        );
    },
    save: (): State => ({ lists: history.lists, demands, steps: posted.steps, due }),
    restore(state) {
      const saved = state as State;
      history = new History(
        saved.lists.map(({ steps, outcomes }) => ({ steps: frozenSteps(steps), outcomes })),
      );
      if (saved.steps.length > 0) posted = history.of(saved.steps);
      ({ demands, due } = saved);
    },
  };
}
