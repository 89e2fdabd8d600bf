import type { Market } from '../market/market.js';
import { moneyOf, type Money } from '../market/money.js';
import type { Offer } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import type { Step } from '../market/steps.js';
import { PROVEN } from '../planning/optimum.js';
import { fixedMix, learnerLabel, type Seed, type Spec } from '../protocol/spec.js';
import type { Departures } from './departures.js';
import type { Ledger } from './ledger.js';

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
  /** For stochastic, rational buyers: regret without the luck of the draw. It never falls. */
  readonly expectedRegret?: number;
}

export interface Summary extends Totals, Departures, Money {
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

/** What the best curve earns over some rounds: by eq. 3 for stochastic buyers and by eq. 4 for any others. */
export function benchmarkOf(spec: Spec, best: Offer, rounds: number, arrivals: readonly number[]): number {
  const mix = fixedMix(spec);
  return mix ? rounds * best.revenue(mix) : best.revenue(arrivals);
}

export function totalsOf(spec: Spec, ledger: Ledger, best: Benchmark, complete: boolean): Totals {
  const { rounds, sales, revenue, expectedRegret } = ledger;
  const benchmark = benchmarkOf(spec, best.offer, rounds, ledger.arrivals);
  const benchmarkUpperBound = Math.max(benchmark, rounds * best.upperBound);
  return {
    rounds,
    complete,
    sales,
    revenue,
    benchmark,
    proven: benchmarkUpperBound - benchmark <= PROVEN * rounds,
    benchmarkUpperBound,
    regret: benchmark - revenue,
    ...(expectedRegret !== undefined && { expectedRegret }),
  };
}

export function summarise(
  { spec, market }: { spec: Spec; market: Market },
  ledger: Ledger,
  { best, totals, candidateRegret }: Score,
  { departures, prices, log }: { departures: Departures } & Pick<Summary, 'prices' | 'log'>,
): Summary {
  return {
    name: spec.name,
    seed: spec.seed,
    learner: learnerLabel(spec),
    ...departures,
    ...moneyOf(spec),
    ...totals,
    ...(candidateRegret !== undefined && { candidateRegret }),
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
