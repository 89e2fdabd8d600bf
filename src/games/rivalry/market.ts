import { sum } from '../../market/weights.js';
import { bestReply } from '../../planning/best-reply.js';
import { WORK_PER_EFFORT } from '../../planning/optimum.js';
import { sellersOf } from '../../protocol/sellers.js';
import { learnerLabel } from '../../protocol/spec.js';
import { RivalryLedger } from '../../simulation/rivalry-ledger.js';
import type { Benchmark, Standings } from '../../simulation/summary.js';
import { PlannedMarket } from '../planned-market.js';

/** A market with rivals. Our seller is measured against the best fixed reply to what they posted. */
export class ContestedMarket extends PlannedMarket {
  /** No mix tells what the rivals will post. */
  override get expected(): undefined {
    return undefined;
  }

  override createLedger(): RivalryLedger {
    return new RivalryLedger(this.market, sellersOf(this.spec).length);
  }

  override benchmark({ reserves }: RivalryLedger, work?: number): Benchmark {
    const onProgress = (share: number) => this.onProgress?.('planning', share);
    const limits = work ? { work } : { work: this.spec.effort * WORK_PER_EFFORT, onProgress };
    return bestReply(this.market, reserves.ranges, limits);
  }

  override standings(ledger: RivalryLedger): Standings {
    const sellers = sellersOf(this.spec).map((seller, seat) => ({
      name: seller.name,
      learner: learnerLabel(seller),
      sales: ledger.salesBy[seat],
      revenue: ledger.revenueOf(seat),
      lastSteps: ledger.lastOffers?.all[seat].steps ?? [],
    }));
    const alone = super.benchmark(ledger).offer.revenue(ledger.arrivals);
    const monopolyShare = alone > 0 ? sum(sellers.map(({ revenue }) => revenue)) / alone : 0;
    return { sellers, buyerSurplus: ledger.buyerSurplus, monopolyShare };
  }
}
