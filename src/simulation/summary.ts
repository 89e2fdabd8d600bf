import type { Market } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import type { Offer } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { PROVEN } from '../planning/optimum.js';
import { learnerLabel, type Seed, type Spec } from '../protocol/spec.js';
import type { Departures } from './departures.js';
import { byTheRule, type Ledger } from './ledger.js';

/** Sums over the rounds played. */
export interface Totals {
  readonly rounds: number;
  /** False if the run was stopped, or its log ends, before the last round. */
  readonly complete: boolean;
  readonly sales: number;
  readonly revenue: number;
  /** What the best of all curves earns: in expectation from stochastic buyers, in hindsight from any others. */
  readonly benchmark: number;
  /** Whether the benchmark is proven optimal to 1e-6 a round. If not, the truth is at most `benchmarkUpperBound`. */
  readonly proven: boolean;
  readonly benchmarkUpperBound: number;
  /** `benchmark` - `revenue`. */
  readonly regret: number;
  /** For stochastic buyers, rational or varied: regret without the luck of the draw. It never falls. */
  readonly expectedRegret?: number;
}

/** How every seller and the buyers have done, where there are rivals. */
export interface Standings {
  /** Ours is the first. */
  readonly sellers: readonly {
    readonly name: string;
    readonly learner: string;
    readonly sales: number;
    readonly revenue: number;
    readonly lastSteps: readonly Step[];
  }[];
  /** What all that was sold is worth to its buyers, less what they paid. */
  readonly buyerSurplus: number;
  /** All the sellers' revenue, over what a lone seller's best curve earns from the same buyers. */
  readonly monopolyShare: number;
}

export interface Summary extends Totals, Departures, Money, Partial<Standings> {
  readonly name: string;
  readonly seed: Seed;
  readonly learner: string;
  readonly prices: PricesReport;
  /** The regret that no choice among the learner's candidates would have avoided, if it is a tenth or more. */
  readonly candidateRegret?: number;
  readonly lastSteps: readonly Step[];
  readonly optimalSteps: readonly Step[];
  readonly types: readonly {
    readonly name: string;
    readonly arrivals: number;
    readonly sales: number;
    readonly revenue: number;
    /** What this type buys under `lastSteps`, by the paper's rule. */
    readonly amount: number;
    readonly payment: number;
  }[];
  readonly log: string | null;
}

/** The best curve, and a bound on what any curve earns per buyer. */
export interface Benchmark {
  readonly offer: Offer;
  readonly upperBound: number;
}

/** Some rounds against their benchmark. */
export interface Score {
  readonly best: Benchmark;
  readonly totals: Totals;
  readonly candidateRegret?: number;
}

export function totalsOf(ledger: Ledger, best: Benchmark, complete: boolean): Totals {
  const { rounds, sales, revenue, expectedRegret } = ledger;
  const benchmark = ledger.demand()(best.offer);
  const benchmarkUpperBound = Math.max(benchmark, rounds * best.upperBound);
  return {
    rounds,
    complete,
    sales,
    revenue,
    benchmark,
    proven: ledger.earnings === byTheRule && benchmarkUpperBound - benchmark <= PROVEN * rounds,
    benchmarkUpperBound,
    regret: benchmark - revenue,
    ...(expectedRegret !== undefined && { expectedRegret }),
  };
}

export function summarise(
  planned: { spec: Spec; market: Market; standings?(ledger: Ledger): Standings },
  ledger: Ledger,
  { best, totals, candidateRegret }: Score,
  { departures, prices, log }: { departures: Departures } & Pick<Summary, 'prices' | 'log'>,
): Summary {
  const { spec, market } = planned;
  return {
    name: spec.name,
    seed: spec.seed,
    learner: learnerLabel(spec),
    ...departures,
    ...moneyOf(spec),
    ...totals,
    ...(candidateRegret !== undefined && { candidateRegret }),
    ...planned.standings?.(ledger),
    prices,
    lastSteps: ledger.last?.steps ?? [],
    optimalSteps: best.offer.steps,
    types: market.types.map(({ name }, type) => ({
      name,
      arrivals: ledger.arrivals[type],
      sales: ledger.purchases[type],
      revenue: ledger.revenueFrom(type),
      amount: ledger.last?.amounts[type] ?? 0,
      payment: ledger.last?.payments[type] ?? 0,
    })),
    log,
  };
}
