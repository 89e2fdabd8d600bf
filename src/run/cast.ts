import { cycle, named, phases } from '../../agents/buyers/scripted.js';
import { drift, stochastic } from '../../agents/buyers/stochastic.js';
import { exp3 } from '../../agents/learners/exp3.js';
import { fixed } from '../../agents/learners/fixed.js';
import { flat } from '../../agents/learners/flat.js';
import { ftpl } from '../../agents/learners/ftpl.js';
import { greedy } from '../../agents/learners/greedy.js';
import { hedge } from '../../agents/learners/hedge.js';
import { thompson } from '../../agents/learners/thompson.js';
import { tracking } from '../../agents/learners/tracking.js';
import { ucb } from '../../agents/learners/ucb.js';
import { ucb1 } from '../../agents/learners/ucb1.js';
import { offerMaker } from '../../agents/seller/guard.js';
import { InputError, RunError } from '../support/errors.js';
import { typeNames } from '../market/market.js';
import type { PriceSet } from '../planning/price-set.js';
import type { Arrivals } from '../protocol/agents.js';
import type { Learner, LearnerContext } from '../protocol/learner.js';
import type { BuyersSpec, LearnerSpec } from '../protocol/spec.js';
import { randomStream, type Random } from '../support/random.js';
import { sequenceFile } from '../../agents/buyers/arrivals/sequence-file.js';
import type { Resolved } from '../scenario/resolve.js';
import type { BuyersInput } from '../scenario/types.js';

/** The run's buyers. Each process has its own random stream, so they are the same whoever sells. */
export function createArrivals({ spec, code }: Resolved): Arrivals {
  const types = typeNames(spec.market);

  function create(
    buyers: BuyersSpec,
    given: BuyersInput | undefined,
    rounds: number,
    stream: string,
  ): Arrivals {
    const random = randomStream(spec.seed, stream).next;
    switch (buyers.kind) {
      case 'stochastic':
        return stochastic(buyers.weights, random);
      case 'cycle':
        return cycle(buyers.pattern);
      case 'drift':
        return drift(buyers.from, buyers.to, rounds, random);
      case 'sequence':
        return named(() => sequenceFile(buyers, types), types, `the sequence ${buyers.file}`);
      case 'generator':
        if (typeof given !== 'function')
          throw new InputError('the buyers are a generator. Name its file with --scenario.');
        return named(() => given({ types: [...types], rounds, random }), types, 'the buyers generator');
      case 'phases':
        return phases(
          buyers.phases.map((phase, k) => {
            const inner = given && 'phases' in given ? given.phases[k]?.buyers : undefined;
            return {
              rounds: phase.rounds,
              start: () => create(phase.buyers, inner, phase.rounds, `${stream}.${k}`),
            };
          }),
        );
    }
  }

  return create(spec.buyers, code.buyers, spec.rounds, 'buyers');
}

/** How many of each type the first `rounds` rounds bring. */
export function countArrivals(scenario: Resolved, rounds = scenario.spec.rounds): number[] {
  const counts = scenario.spec.market.types.map(() => 0);
  const arrivals = createArrivals(scenario);
  let round = 1;
  try {
    for (; round <= rounds; round++) counts[arrivals()]++;
  } catch (error) {
    throw new RunError(round, error);
  }
  return counts;
}

export function learnerContext(prices: PriceSet, rounds: number, random: Random): LearnerContext {
  const { market } = prices;
  let candidates: LearnerContext['candidates'] | undefined;
  return {
    market,
    rounds,
    random,
    // The learner's own copy of the list, which it may sort.
    get candidates() {
      return (candidates ??= [...prices.candidates]);
    },
    evaluate: offerMaker(market),
    plan(given) {
      const weights = Array.from(given ?? []);
      const isValid = weights.every((weight) => Number.isFinite(weight) && weight >= 0);
      if (!isValid || weights.length !== market.types.length) {
        throw new InputError(`plan() needs ${market.types.length} non-negative numbers, one for each type.`);
      }
      return prices.best(weights.some(Boolean) ? weights : weights.fill(1));
    },
  };
}

/** Any built-in learner that keeps to the contract. */
export function builtInLearner(spec: LearnerSpec, context: LearnerContext): Learner {
  switch (spec.kind) {
    case 'ucb':
      return ucb(context);
    case 'ftpl':
      return ftpl(context, spec.theta);
    case 'hedge':
      return hedge(context, spec.eta);
    case 'thompson':
      return thompson(context);
    case 'tracking':
      return tracking(context, spec.window);
    case 'greedy':
      return greedy(context);
    case 'flat':
      return flat(context);
    case 'fixed':
      return fixed(context, spec.steps);
    case 'ucb1':
      return ucb1(context);
    case 'exp3':
      return exp3(context, spec.eta);
    default:
      throw new InputError('it is not built in. Name the file that defines it.');
  }
}
