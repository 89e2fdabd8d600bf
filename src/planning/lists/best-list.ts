import { boundsAt } from '../../market/guarantee.js';
import type { Market } from '../../market/market.js';
import { Offer } from '../../market/offer.js';
import { sameSteps } from '../../market/steps.js';
import { normalised } from '../../market/weights.js';
import { Amounts } from './amounts.js';
import { searchAllLists } from './exhaustive.js';
import { searchLists, type PricedList, type SearchEffort } from './local-search.js';
import type { ListProblem } from './pricer.js';

/** The work of each of a plan's two searches at effort 1: under a second. */
const WORK_PER_EFFORT = 2.5e8;
const RESTARTS_PER_EFFORT = 200;
/** Up to this many values, types times amounts, the exhaustive search is shown every amount. */
const MOST_VALUES = 200_000;

/** What a price list must keep to. Prices run from 0 to 1. */
export interface Terms extends Pick<ListProblem, 'tiers' | 'priceUnit' | 'shunsDoubt'> {
  /** Any value may be off by this share. */
  readonly margin?: number;
  /** Steps end at multiples of this, or at the market's size. */
  readonly amountUnit?: number;
}

export function problemOf(
  market: Market,
  weights: readonly number[],
  terms: Terms,
  amounts: readonly number[],
): ListProblem {
  const bounds = amounts.map((amount) => boundsAt(market, amount, terms.margin ?? 0));
  return { ...terms, weights: normalised(weights), bounds };
}

/** A local search from `starts`, among amounts that lie ever closer around the steps that it finds. */
export function goodList(
  market: Market,
  weights: readonly number[],
  terms: Terms,
  starts: readonly (readonly number[])[],
  effort: SearchEffort,
): PricedList {
  const allowed = new Amounts(market, terms.amountUnit);
  let amounts = allowed.sample(starts.flat());
  let found = searchLists(problemOf(market, weights, terms, amounts), starts, effort);
  let { work } = found;
  for (;;) {
    const closer = allowed.closer(amounts, found.amounts);
    if (closer.length === amounts.length || work > 2 * effort.work) return { ...found, work };
    amounts = closer;
    const problem = problemOf(market, weights, terms, amounts);
    const next = searchLists(problem, [found.amounts], { ...effort, restarts: 0 });
    work += next.work;
    if (sameSteps(next.steps, found.steps)) return { ...found, work };
    found = next;
  }
}

/** The list within the terms that is sure to earn the most, of all that we can find. `free` is the optimum. */
export function bestList(
  market: Market,
  weights: readonly number[],
  terms: Terms,
  free: Offer,
  effort: number,
): { offer: Offer; isProven: boolean } {
  const work = effort * WORK_PER_EFFORT;
  const good = goodList(market, weights, terms, [free.amounts], {
    work,
    restarts: effort * RESTARTS_PER_EFFORT,
  });
  const allowed = new Amounts(market, terms.amountUnit);
  const isWhole = allowed.count * weights.length <= MOST_VALUES;
  const amounts = isWhole ? allowed.all() : allowed.sample([...free.amounts, ...good.amounts]);
  const { steps, isFinished } = searchAllLists(problemOf(market, weights, terms, amounts), good.worth, work);
  const isOnePrice = terms.tiers === 1 || weights.length === 1;
  return {
    offer: new Offer(market, steps ?? good.steps),
    isProven: isFinished && (isOnePrice || (isWhole && !terms.margin)),
  };
}
