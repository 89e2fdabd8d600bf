import type { PlannedMarket } from '../games/planned-market.js';
import type { Money } from '../market/money.js';
import type { Offers } from '../market/offers.js';
import { priceOf } from '../market/price-list.js';
import { sum } from '../market/weights.js';
import { optimum } from '../planning/optimum.js';
import { marketOf, sellersOf } from '../protocol/sellers.js';
import { learnerLabel } from '../protocol/spec.js';
import type { RivalryLedger } from '../simulation/rivalry-ledger.js';
import type { Summary } from '../simulation/summary.js';
import { printable } from '../support/text.js';
import type { CurveData, RivalryData } from './data.js';
import { curveData } from './market-data.js';

/** The sellers from whom the purchase rule has a type buy: none, one, or several who tie. */
export function seatsChosenBy(type: number, offers: Offers): readonly number[] {
  const step = offers.best.choiceOf(type);
  return step ? offers.sellersOf(step).map(({ seat }) => seat) : [];
}

/** All the curves of a round, and what each type buys among them. */
export function curvesData(offers: Offers, money: Money): CurveData {
  const curves = offers.all.map((offer) => curveData(offer, money).steps);
  const { amounts } = offers.best;
  const seats = amounts.map((_, type) => seatsChosenBy(type, offers));
  const payments = amounts.map((amount, type) => priceOf(curves[seats[type][0] ?? 0], amount));
  return { steps: curves[0], amounts, payments, rivals: curves.slice(1), seats };
}

/** The standings so far. Until there is a summary, a lone seller's best curve gets only this much `work`. */
export function rivalryData(
  { spec, market }: PlannedMarket,
  ledger: RivalryLedger,
  work: number,
  summary?: Summary,
): RivalryData {
  const { rounds, arrivals, buyerSurplus } = ledger;
  const sellers = sellersOf(spec).map((seller, seat) => ({
    name: printable(seller.name),
    learner: printable(learnerLabel(seller)),
    size: marketOf(seller, spec.market).size,
    sales: ledger.salesBy[seat],
    revenue: ledger.revenueOf(seat),
  }));
  const shareSoFar = () => {
    const alone = rounds > 0 ? optimum(market, arrivals, { work }).offer.revenue(arrivals) : 0;
    return alone > 0 ? sum(sellers.map(({ revenue }) => revenue)) / alone : 0;
  };
  return { sellers, buyerSurplus, monopolyShare: summary?.monopolyShare ?? shareSoFar() };
}
