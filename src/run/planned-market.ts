import { pack, unpack, type Header, type PackedBenchmark } from '../log/format.js';
import { createMarket, type Market } from '../market/market.js';
import { Offer } from '../market/offer.js';
import { PriceSet } from '../planning/price-set.js';
import { fixedMix, type Spec } from '../protocol/spec.js';
import type { Reporting } from '../scenario/types.js';
import { Ledger } from '../simulation/ledger.js';
import type { Benchmark } from '../simulation/summary.js';

/** What the planner found earlier, for a log or a sweep, and need not find again. */
export type Prepared = Partial<Pick<Header, 'candidates' | 'best'>>;

/** The planner's side of a run: its market, the seller's price set, and what she is measured against. */
export class PlannedMarket {
  readonly market: Market;
  readonly prices: PriceSet;
  #best: Benchmark | undefined;

  constructor(
    readonly spec: Spec,
    { candidates, best }: Prepared = {},
    onProgress?: Reporting['onProgress'],
  ) {
    this.market = createMarket(spec.market);
    this.prices = new PriceSet(this.market, {
      ...spec,
      known: candidates?.map(unpack),
      onProgress: (task, share) => onProgress?.({ task, done: Math.min(1, share), total: 1 }),
    });
    this.#best = best && { offer: new Offer(this.market, unpack(best.steps)), upperBound: best.upperBound };
  }

  /** For stochastic buyers, the optimum for their mix. */
  get expected(): Benchmark | undefined {
    const mix = fixedMix(this.spec);
    return mix && (this.#best ??= this.prices.optimum(mix));
  }

  createLedger(): Ledger {
    const weights = fixedMix(this.spec);
    const { expected } = this;
    // What a curve earns on average is known only for buyers who follow the rule.
    const expectation =
      weights && expected && !this.spec.behaviour
        ? { weights, optimum: expected.offer.revenue(weights) }
        : undefined;
    return new Ledger(this.market.types.length, expectation);
  }

  /** The curve to measure these rounds against. */
  benchmark({ rounds, arrivals }: Ledger): Benchmark {
    return this.expected ?? this.prices.optimum(rounds > 0 ? arrivals : arrivals.map(() => 1));
  }
}

export function packBenchmark({ offer, upperBound }: Benchmark): PackedBenchmark {
  return { steps: pack(offer.steps), upperBound };
}
