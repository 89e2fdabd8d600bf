import { misfit, type ListFit } from '../../inference/fit.js';
import { topPrice } from '../../inference/history.js';
import { disagreement, worstDisagreement } from '../../inference/posterior.js';
import type { Market } from '../../market/market.js';
import { revenuesOf, type Demand } from '../../market/varied.js';
import { sum } from '../../market/weights.js';
import { quoteAll, wholePercent } from '../../support/text.js';
import type { Advice } from './types.js';

/** Past these the chains disagree too much: on what the list earns, and on any one figure of a type. */
const UNSETTLED = { revenue: 1.1, figure: 1.3 };
/** Prices that differ by a smaller factor say little about other prices. */
const LEAST_VARIETY = 1.1;
/** A budget's range starts as a factor of 27. One that is still wider than this has hardly been learned. */
const WIDEST_RANGE = 8;
/** A budget this many times off its guess is more likely a mistake of units. */
const FARTHEST_FROM_GUESS = 12;
const NEAR_THE_LIMIT = 0.98;

export interface Grounds {
  /** With the guessed budgets. */
  readonly market: Market;
  readonly chains: readonly (readonly Demand[])[];
  readonly fits: readonly ListFit[];
  readonly highestPrice: number;
  readonly effort: number;
}

export function warningsFor(advice: Omit<Advice, 'warnings'>, grounds: Grounds): string[] {
  return [...ofHistory(advice, grounds), ...ofModel(advice, grounds)].flatMap((warning) => warning || []);
}

/** What the history cannot tell. */
function ofHistory({ fit, types, priceList }: Omit<Advice, 'warnings'>, { highestPrice }: Grounds) {
  const quotes = sum(fit.map((list) => list.quotes));
  const sales = sum(fit.map((list) => list.sales));
  const prices = fit.map((list) => list.priceList);
  const isAlike = (pick: (steps: (typeof prices)[number]) => number) =>
    prices.every((steps) => Math.abs(Math.log(pick(steps) / pick(prices[0]))) < Math.log(LEAST_VARIETY));
  const unknown = types
    .filter(({ budget }) => budget.high > WIDEST_RANGE * budget.low)
    .map(({ name }) => name);
  return [
    sales === quotes &&
      'The history has no lost quotes, and without them it cannot tell the budgets or the mix: it seems that everyone buys. If some buyers said no, add a row for each.',
    sales === 0 &&
      'The history has no sale, so it cannot tell what buyers would pay, only that they would not pay this.',
    isAlike(topPrice) &&
      isAlike((steps) => steps[0].price) &&
      'Every quote had about the same prices, so the history cannot tell how buyers answer other ones. Quote the trial list to some of them.',
    unknown.length > 0 &&
      `The history cannot tell the budget of ${quoteAll(unknown)}, so your guess still counts for much. More quotes at other prices would help.`,
    topPrice(priceList) >= NEAR_THE_LIMIT * highestPrice &&
      'The highest price is held at the limit of twice the highest that you have quoted. More may earn more, but the history cannot tell.',
  ];
}

/** Where the model, or its sampler, is in doubt. */
function ofModel({ types, priceList }: Omit<Advice, 'warnings'>, { market, chains, fits, effort }: Grounds) {
  const misplaced = misfit(fits);
  const revenues = chains.map((draws) => revenuesOf(market, priceList, draws));
  const far = types.filter(
    ({ budget }, type) =>
      Math.abs(Math.log(budget.mean / market.types[type].budget)) > Math.log(FARTHEST_FROM_GUESS),
  );
  return [
    misplaced &&
      `The model fits the history badly: ${wholePercent(misplaced)} of the quotes ended otherwise than it expects, which is more than chance explains. ` +
        'The ranges are then too narrow. Check the curves and the types, and leave out quotes from a time when buyers were different.',
    (disagreement(revenues) > UNSETTLED.revenue || worstDisagreement(chains) > UNSETTLED.figure) &&
      `The sampler has not settled, so another seed may give other advice. Give it more time with --effort ${4 * effort}.`,
    far.length > 0 &&
      `The budget of ${quoteAll(far.map(({ name }) => name))} is far from your guess. Check that budgets and prices are in the same money, and give a nearer guess with --budgets.`,
  ];
}
