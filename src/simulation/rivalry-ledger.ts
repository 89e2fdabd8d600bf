import type { Market } from '../market/market.js';
import type { Offer } from '../market/offer.js';
import type { Offers } from '../market/offers.js';
import { earnedFrom } from '../market/reserves.js';
import type { Round } from '../protocol/messages.js';
import { Ledger, Sums } from './ledger.js';
import { ReserveCounts } from './reserve-counts.js';

/** Our seller's accounts, and beside them every seller's, the buyers' surplus, and what the rivals offered. */
export class RivalryLedger extends Ledger {
  lastOffers: Offers | undefined;
  readonly reserves: ReserveCounts;
  /** By seat. */
  readonly salesBy: number[];
  readonly #earned: Sums;
  readonly #surplus = new Sums(1);
  /** By type: the amount that she bought last and its value, which takes longer to find than a round does. */
  readonly #amounts: Float64Array;
  readonly #values: Float64Array;

  constructor(
    private readonly market: Market,
    sellers: number,
  ) {
    super(market.types.length);
    this.reserves = new ReserveCounts(market.types.length);
    this.salesBy = Array.from({ length: sellers }, () => 0);
    this.#earned = new Sums(sellers);
    this.#amounts = new Float64Array(market.types.length);
    this.#values = new Float64Array(market.types.length);
  }

  override record(round: Round): void {
    super.record(round);
    const { type, offers, bought, seat = 0 } = round;
    this.lastOffers = offers;
    this.reserves.add(type, offers?.reserves[type] ?? 0);
    if (!bought) return;
    if (bought.upTo !== this.#amounts[type]) this.#values[type] = this.market.types[type].value(bought.upTo);
    this.#amounts[type] = bought.upTo;
    this.salesBy[seat]++;
    this.#earned.add(seat, bought.price);
    this.#surplus.add(0, this.#values[type] - bought.price);
  }

  revenueOf(seat: number): number {
    return seat === 0 ? this.revenue : this.#earned.get(seat);
  }

  get buyerSurplus(): number {
    return this.#surplus.get(0);
  }

  override demand(): (curve: Offer) => number {
    const { ranges } = this.reserves;
    return (curve) => earnedFrom(this.market, curve, ranges);
  }
}
