import { offerMaker } from '../../agents/seller/offers.js';
import type { BuyerType, MarketSpec } from '../market/market.js';
import { NEEDS_BELIEFS, type LearnerContext } from '../protocol/learner.js';
import { frozenParams, type Params } from '../protocol/params.js';
import { sellerNames } from '../protocol/sellers.js';
import type { Spec } from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import type { Random } from '../support/random.js';
import type { CandidateLists } from './candidate-lists.js';

/** All of it comes from the price set, which is thus the one place that decides what the seller knows. */
export function learnerContext(
  lists: CandidateLists | undefined,
  spec: Spec,
  random: Random,
  { note = () => {}, seat = 0 }: Partial<Pick<LearnerContext, 'note' | 'seat'>> = {},
): LearnerContext {
  const always = {
    rounds: spec.rounds,
    random,
    note,
    params: frozenParams(spec.learner.params as Params | undefined),
    ...(spec.rivals && { rivals: Object.freeze(sellerNames(spec).toSpliced(seat, 1)), seat }),
  };
  if (!lists) return blindContext(spec.market, always);
  const { prices } = lists;
  const { market } = prices;
  return {
    market,
    isBlind: false,
    ...always,
    get candidates() {
      return lists.fixed;
    },
    get frontier() {
      return lists.frontier();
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

function blindContext(
  { size, types }: MarketSpec,
  always: Pick<LearnerContext, 'rounds' | 'random' | 'params' | 'note'>,
): LearnerContext {
  const refusing = (what: string) => (): never => {
    throw new InputError(`${what} ${NEEDS_BELIEFS}`);
  };
  // Not enumerable, so that a context or a type can still be copied and printed.
  const withheld = <T extends object, Key extends string>(object: T, key: Key) =>
    Object.defineProperty(object, key, { get: refusing(key) }) as T & Record<Key, never>;
  const named = types.map(({ name }): BuyerType =>
    Object.freeze(withheld(withheld({ name, value: refusing('value()') }, 'valuation'), 'budget')),
  );
  const market = Object.freeze({ size, types: Object.freeze(named) });
  const context = {
    market,
    isBlind: true,
    ...always,
    evaluate: refusing('evaluate()'),
    plan: refusing('plan()'),
  };
  return withheld(withheld(context, 'candidates'), 'frontier');
}
