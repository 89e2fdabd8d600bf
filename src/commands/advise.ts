import { fitOf, totalOf } from '../inference/fit.js';
import { topPrice, type Quoted } from '../inference/history.js';
import { Likelihood } from '../inference/likelihood.js';
import { sampleDemands } from '../inference/posterior.js';
import { rangeOf } from '../inference/range.js';
import { fittedFrom, lowEnd } from '../market/fitted.js';
import { createMarket, typeNames, type Market, type MarketSpec } from '../market/market.js';
import { inMoney } from '../market/money.js';
import { stepsInMoney } from '../market/price-list.js';
import type { Step } from '../market/steps.js';
import { valueAt } from '../market/valuation.js';
import { chancesOf, revenuesOf, thresholdsOf, type Crowd, type Demand } from '../market/varied.js';
import { sum } from '../market/weights.js';
import { readSales } from '../sales/read.js';
import { loadDraft } from '../scenario/load.js';
import { resolveDraft, type Resolved } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { randomStream } from '../support/random.js';
import { cautiousList, trialList } from './advise/lists.js';
import type { Advice } from './advise/types.js';
import { warningsFor } from './advise/warnings.js';
import { checkRounding, type Rounding } from './plan/terms.js';

/** The same files give the same advice, unless a seed is asked for. */
const DEFAULT_SEED = 1;
/** No advice goes above this many times the highest price that was quoted. */
const PRICE_REACH = 2;
const PRICE_DIGITS = 3;
/** The searches and the fit use about this many of the draws. */
const FEW_DRAWS = 240;
/** The searches start from the current list, and from up to this many others. */
const MOST_STARTS = 24;

export interface AdviseOptions
  extends
    Omit<Overrides, 'learner' | 'weights' | 'margin' | 'prices' | 'epsilon' | 'rounds'>,
    Reporting,
    Rounding {
  /** A table of quotes, or a log. */
  readonly sales: string;
  /** For a table with a column for each tier: the tiers' amounts, by column. */
  readonly tierColumns?: Readonly<Record<string, number>>;
}

/** The advice, with what a page or a scenario is made from. */
export interface Advised {
  readonly advice: Advice;
  /** In money, with the guessed budgets. */
  readonly market: Market;
  readonly demands: readonly Demand[];
  readonly tiers?: number;
}

export async function adviceFor(source: Source, options: AdviseOptions): Promise<Advised> {
  const { tierColumns, onNote, onProgress, roundPrices, roundAmounts } = options;
  if (typeof options.sales !== 'string')
    throw new InputError('sales: missing. Name a file of quotes, or a log.');
  const draft = await loadDraft(source, onNote);
  const scenario = await resolveDraft({ ...draft, defaultSeed: DEFAULT_SEED }, options);
  const { name, currency, seed, effort, tiers } = scenario.spec;
  const { size } = scenario.spec.market;
  const names = typeNames(scenario.spec.market);
  const { lists, current } = await readSales(options.sales, { names, size, currency, tierColumns, onNote });
  const highestPrice = PRICE_REACH * Math.max(...lists.map(({ steps }) => topPrice(steps)));
  if (highestPrice === 0)
    throw new InputError(
      `${options.sales}: every price is 0, which says nothing of budgets. Add quotes with a price.`,
    );
  checkRounding(options, size, highestPrice);
  if (roundPrices && roundPrices > highestPrice)
    throw new InputError(
      `--round-prices: no advice goes above ${highestPrice}, twice the highest price quoted. Use less.`,
    );
  const guessed = guessesOf(scenario, lists, onNote);
  const market = createMarket(guessed);

  const chains = sampleDemands(new Likelihood(market, lists), {
    effort,
    random: randomStream(seed, 'advice').next,
    onProgress: (done) => onProgress?.({ task: 'sampling', done, total: 1 }),
  });
  const demands = chains.flat();
  const few = evenly(demands, FEW_DRAWS);
  const terms = { tiers, priceUnit: roundPrices, amountUnit: roundAmounts, priceDigits: PRICE_DIGITS };
  const starts = [current, ...evenly(lists, MOST_STARTS).map(({ steps }) => steps)];
  const search = { market, terms, effort, demands: few, starts, highestPrice };
  const priceList = stepsInMoney(cautiousList(search));
  const trial = stepsInMoney(trialList(search, priceList));

  const earned = revenuesOf(market, priceList, demands);
  const earnedNow = revenuesOf(market, current, demands);
  const low = lowEnd(guessed);
  const fits = lists.map((quoted) => fitOf(market, quoted, few));
  const advice = {
    name,
    size,
    ...(currency && { currency }),
    ...fittedFrom(guessed),
    seed,
    priceList,
    revenue: rangeOf(earned),
    ...(low && { lowRevenue: rangeOf(revenuesOf(createMarket(low), priceList, demands)).mean }),
    current: {
      priceList: current,
      revenue: rangeOf(earnedNow),
      chanceBetter: earned.filter((revenue, draw) => revenue > earnedNow[draw]).length / demands.length,
    },
    trialList: trial,
    trialRevenue: rangeOf(revenuesOf(market, trial, demands)),
    types: typesOf(market, demands, priceList),
    fit: fits.map(({ quoted, quotes, sales }) => {
      const { seen, expected } = totalOf(sales);
      return { priceList: quoted.steps, quotes, sales: seen, expectedSales: expected };
    }),
  };
  const warnings = warningsFor(advice, { market, chains, fits, highestPrice, effort });
  return { advice: { ...advice, warnings }, market, demands, tiers };
}

/** The market in money. Where prices are money and no budget was given, the prices give the guesses. */
function guessesOf(
  { spec, written = [] }: Resolved,
  lists: readonly Quoted[],
  onNote: Reporting['onNote'],
): MarketSpec {
  const { size, types } = spec.market;
  const usualPrice = sum(lists.map(({ steps }) => topPrice(steps))) / lists.length;
  const isUnguessed =
    written.every(({ budget }) => budget === undefined) && (spec.currency !== undefined || usualPrice > 1);
  if (isUnguessed)
    onNote?.(
      'No budgets were given, so the first guess is that all the data is worth your usual price to every type. Better guesses go in --budgets.',
    );
  const budgets = types.map(({ budget, valuation }) =>
    isUnguessed ? usualPrice / (valueAt(valuation, size) || 1) : inMoney(budget, spec),
  );
  return { size, types: types.map((type, k) => ({ ...type, budget: budgets[k] })) };
}

function typesOf({ types }: Market, demands: readonly Demand[], priceList: readonly Step[]): Advice['types'] {
  return types.map(({ name, budget, value }, type) => {
    const crowds = demands.map((demand) => demand[type]);
    const rangeFor = (figure: (crowd: Crowd) => number) => rangeOf(crowds.map(figure));
    const thresholds = thresholdsOf(value, priceList);
    return {
      name,
      weight: rangeFor(({ weight }) => weight),
      budget: rangeFor(({ shift }) => budget * Math.exp(shift)),
      spread: rangeFor(({ spread }) => spread),
      chances: priceList.map((_, step) => rangeFor((crowd) => chancesOf(thresholds, crowd)[step]).mean),
    };
  });
}

/** At most `count` of the items, evenly spaced. */
function evenly<T>(items: readonly T[], count: number): T[] {
  const stride = Math.ceil(items.length / count);
  return items.filter((_, k) => k % stride === 0);
}
