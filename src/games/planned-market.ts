import { isDeepStrictEqual } from 'node:util';
import { pack, unpack, type Header, type PackedBenchmark } from '../log/format.js';
import { createMarket, type Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import { optimum } from '../planning/optimum.js';
import { PriceSet, type PriceSetOptions } from '../planning/price-set.js';
import { firstRunOf } from '../protocol/turns.js';
import { fixedMix, hasDrawnBeliefs, type Spec } from '../protocol/spec.js';
import type { Reporting } from '../scenario/types.js';
import { byTheRule, Ledger, type Earnings } from '../simulation/ledger.js';
import type { Benchmark, Standings } from '../simulation/summary.js';
import { believedMarket } from './beliefs.js';

/** What the planner found earlier, for a log or a sweep, and need not find again. */
export interface Prepared extends Partial<Pick<Header, 'candidates' | 'best'>> {
  /** The start of the growing frontier, where `candidates` is the fixed list. */
  readonly start?: Header['candidates'];
}

/** A log keeps the list that its learner began with, which is one of the two. A branch may have another mix. */
export function preparedIn(header: Header, spec = header.spec): Prepared {
  const { prices, candidates } = header;
  const best = isDeepStrictEqual(fixedMix(spec), fixedMix(header.spec)) ? header.best : undefined;
  return prices.grows ? { start: candidates, best } : { candidates, best };
}

/** The planner's side of a run: its market, the seller's price set, and what she is measured against. */
export class PlannedMarket {
  /** The true one. Buyers, accounts and benchmark use no other. */
  readonly market: Market;
  /** All curves in the true market, whatever the seller's beliefs, margin and tiers. */
  readonly truth: PriceSet;
  /** The seller's curves, in the market as she believes it. Undefined if she has no beliefs. */
  readonly prices: PriceSet | undefined;
  /** What the benchmark takes a curve to earn. */
  readonly earnings: Earnings = byTheRule;
  protected readonly onProgress: PriceSetOptions['onProgress'];
  #best: Benchmark | undefined;

  constructor(
    readonly spec: Spec,
    { candidates, start, best }: Prepared = {},
    onProgress?: Reporting['onProgress'],
  ) {
    const { rounds } = firstRunOf(spec);
    const { effort, beliefs, margin, tiers } = spec;
    this.onProgress = progressOfPlanner(onProgress);
    const common: PriceSetOptions = {
      prices: { kind: 'frontier' },
      rounds,
      effort,
      onProgress: this.onProgress,
    };
    this.market = createMarket(spec.market);
    const believed = believedMarket(spec);
    const known = { candidates: candidates?.map(unpack), start: start?.map(unpack) };
    const own = { ...common, prices: spec.prices, margin, tiers, known };
    this.prices = believed && new PriceSet(beliefs ? createMarket(believed) : this.market, own);
    this.truth =
      this.prices && !(beliefs ?? margin ?? tiers) ? this.prices : new PriceSet(this.market, common);
    this.#best = best && { offer: new Offer(this.market, unpack(best.steps)), upperBound: best.upperBound };
  }

  get report(): PricesReport {
    const { tiers } = this.spec;
    return this.prices?.report ?? { kind: 'frontier', ...(tiers && { tiers }) };
  }

  /** For stochastic buyers, the optimum for their mix. */
  get expected(): Benchmark | undefined {
    const mix = fixedMix(this.spec);
    return mix && (this.#best ??= this.optimum(mix));
  }

  /** What has been found so far, for a run that differs only in its seed. */
  get prepared(): Prepared {
    const lists = hasDrawnBeliefs(this.spec) ? undefined : this.prices?.found;
    return {
      candidates: lists?.candidates?.map(pack),
      start: lists?.start?.map(pack),
      best: this.#best && packBenchmark(this.#best),
    };
  }

  createLedger(): Ledger {
    const weights = fixedMix(this.spec);
    const { expected, earnings } = this;
    // What a curve earns on average is not known for every behaviour.
    const isKnown = !this.spec.behaviour || earnings !== byTheRule;
    const expectation =
      weights && expected && isKnown ? { weights, optimum: earnings(expected.offer, weights) } : undefined;
    return new Ledger(this.market.types.length, { mix: weights, expectation, earnings });
  }

  /** The curve to measure these rounds against. `work` cuts its search short. */
  benchmark({ rounds, arrivals }: Ledger, work?: number): Benchmark {
    const weights = rounds > 0 ? arrivals : arrivals.map(() => 1);
    return this.expected ?? this.optimum(weights, work);
  }

  /** The best of all curves for buyers of each type in these numbers or shares. */
  optimum(weights: readonly number[], work?: number): Benchmark {
    return work ? optimum(this.market, weights, { work }) : this.truth.optimum(weights);
  }

  /** What an oracle posts to such buyers, unless it is the best of her `prices`. */
  oraclesCurve?(weights: readonly number[]): Offer;

  /** What a summary says of the other sellers, if there are any. */
  standings?(ledger: Ledger): Standings;
}

export function packBenchmark({ offer, upperBound }: Benchmark): PackedBenchmark {
  return { steps: pack(offer.steps), upperBound };
}

export function progressOfPlanner(onProgress: Reporting['onProgress']): PriceSetOptions['onProgress'] {
  return (task, share) => onProgress?.({ task, done: Math.min(1, share), total: 1 });
}
