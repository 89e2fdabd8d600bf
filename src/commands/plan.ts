import { isReactive } from '../../agents/buyers/arrivals/registry.js';
import { countArrivals } from '../games/buyer-side.js';
import { fittedFrom, lowEnd, type Fitted } from '../market/fitted.js';
import { createMarket } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import { stepsInMoney } from '../market/price-list.js';
import { reduceSteps, type Step } from '../market/steps.js';
import { normalised } from '../market/weights.js';
import { fixedMix, spreadsOf, type Spec } from '../protocol/spec.js';
import { readList, readListFile } from '../sales/list.js';
import { resolveScenario, type Resolved } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { grouped } from '../support/text.js';
import { assumptionsOf } from './plan/assumptions.js';
import type { Found } from './plan/found.js';
import { planRational } from './plan/rational.js';
import { score, type Scored } from './plan/score.js';
import { termsOf, type Rounding } from './plan/terms.js';
import { planVaried } from './plan/varied.js';

const MOST_COUNTED = 1e9;

export interface PlanOptions extends Overrides, Reporting, Rounding {
  /** A list of your own to score, in the currency: steps, text such as `100=20 5000=70`, or a .csv file. */
  readonly list?: string | readonly Step[];
}

/** Revenues are per buyer, and run from 0 to 1. Only a `priceList` is in the currency, if there is one. */
export interface Plan extends Money, Rounding, Fitted, Omit<Found, 'listed'> {
  readonly name: string;
  readonly size: number;
  /** By type, where budgets vary. Revenues and payments are then averages, and amounts those of a typical buyer. */
  readonly spreads?: readonly number[];
  /** What `steps` earn. */
  readonly revenue: number;
  /** `steps` as they are printed: cut to a few decimals in such a way that nobody buys less. */
  readonly priceList: readonly Step[];
  /** What `priceList` earns. */
  readonly listRevenue: number;
  /** With extended curves: what it earns if they are all at the low end of their bands. */
  readonly lowRevenue?: number;
  readonly types: readonly (Scored['types'][number] & {
    readonly weight: number;
    /** What she buys from `priceList`: `amount` or, after a near tie, more. */
    readonly listAmount: number;
  })[];
  /** The list that was given to be scored. `share` is its revenue over `optimum`. */
  readonly given?: Scored & { readonly share: number; readonly priceList: readonly Step[] };
}

/** The revenue-optimal price curve for a scenario's mix of buyers. */
export async function plan(source: Source, options: PlanOptions = {}): Promise<Plan> {
  return planFor(await resolveScenario(source, options), options);
}

export function planFor(scenario: Resolved, options: Reporting & Rounding & Pick<PlanOptions, 'list'>): Plan {
  const { onNote, roundPrices, roundAmounts, list } = options;
  const { spec } = scenario;
  const terms = termsOf(spec, options);
  const given = list === undefined ? undefined : givenList(list, spec);
  const market = createMarket(spec.market);
  const weights = mixOf(scenario, onNote);
  const spreads = spreadsOf(spec);
  for (const note of assumptionsOf(scenario)) onNote?.(note);
  const { steps, listed, ...found } = (spreads ? planVaried : planRational)(
    { spec, market, weights, terms },
    options,
  );
  const scoreOf = (curve: readonly Step[], where = market) => score(where, curve, weights, spreads);
  const exact = scoreOf(steps);
  const printed = scoreOf(listed);
  const low = lowEnd(spec.market);
  const own = given && scoreOf(given);
  return {
    name: spec.name,
    size: market.size,
    ...moneyOf(spec),
    ...(roundPrices && { roundPrices }),
    ...(roundAmounts && { roundAmounts }),
    ...(spreads && { spreads }),
    ...fittedFrom(spec.market),
    revenue: exact.revenue,
    ...found,
    steps,
    priceList: stepsInMoney(listed, spec),
    listRevenue: printed.revenue,
    ...(low && { lowRevenue: scoreOf(listed, createMarket(low)).revenue }),
    types: exact.types.map(({ name, amount, payment }, type) => ({
      name,
      weight: weights[type],
      amount,
      payment,
      listAmount: printed.types[type].amount,
      ...(spreads && { chances: printed.types[type].chances }),
    })),
    ...(own && {
      given: {
        ...own,
        share: found.optimum > 0 ? own.revenue / found.optimum : 1,
        priceList: stepsInMoney(given, spec),
      },
    }),
  };
}

/** The user's own list, or the file that holds it, with prices from 0 to 1. */
function givenList(list: NonNullable<PlanOptions['list']>, { market, scale = 1 }: Spec): Step[] {
  const fail = (problem: string): never => {
    throw new InputError(`--list: ${problem}`);
  };
  const text = typeof list === 'string' ? list : list.map(({ upTo, price }) => `${upTo}=${price}`).join('; ');
  const steps = /\.(csv|txt)$/i.test(text)
    ? readListFile(text, market.size)
    : readList(text, market.size, fail);
  return reduceSteps(steps.map(({ upTo, price }) => ({ upTo, price: price / scale })));
}

/** An adversary has no mix of its own, so the plan is the best curve in hindsight for the buyers it sends. */
function mixOf(scenario: Resolved, onNote: Reporting['onNote']): readonly number[] {
  const { buyers, rounds, seed } = scenario.spec;
  const mix = fixedMix(scenario.spec);
  if (mix) return mix;
  if (isReactive(buyers)) {
    throw new InputError(
      'buyers: reactive arrivals depend on the prices, so they have no mix to plan for. Give --weights.',
    );
  }
  if (rounds > MOST_COUNTED) {
    throw new InputError(
      `rounds: counting ${grouped(rounds)} scripted buyers would take too long. Give --weights.`,
    );
  }
  onNote?.(`The weights are each type's share of the ${grouped(rounds)} scripted buyers, with seed ${seed}.`);
  return normalised(countArrivals(scenario));
}
