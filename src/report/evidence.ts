import type { Round } from '../protocol/messages.js';
import { fine } from './market-data.js';
import { seatsChosenBy } from './rivalry-data.js';

/** What our seller could know of each type: when it would have bought from her, and which types she was given. */
export class Evidence {
  readonly #couldBuy: number[];
  /** By type: our sales under its name, less our sales to it. Undefined while every buyer has given her own. */
  #misstated: number[] | undefined;
  #last: Round | undefined;
  /** The rounds with the last curves that `#couldBuy` does not count yet. */
  #pending = 0;

  constructor(types: number) {
    this.#couldBuy = Array.from({ length: types }, () => 0);
  }

  record(round: Round): void {
    const { offer, offers, step, type, as } = round;
    if (offer !== this.#last?.offer || offers !== this.#last.offers) this.#settle();
    this.#last = round;
    this.#pending++;
    if (!step || as === undefined) return;
    this.#misstated ??= this.#couldBuy.map(() => 0);
    this.#misstated[as]++;
    this.#misstated[type]--;
  }

  couldBuy(): number[] {
    this.#settle();
    return this.#couldBuy.map(fine);
  }

  heard(sales: readonly number[]): number[] | undefined {
    return this.#misstated?.map((difference, type) => sales[type] + difference);
  }

  #settle(): void {
    for (let type = 0; this.#last && type < this.#couldBuy.length; type++)
      this.#couldBuy[type] += this.#pending * chanceOfSale(this.#last, type);
    this.#pending = 0;
  }
}

/** The chance that the purchase rule has this type buy from us. A draw decides among tied sellers. */
function chanceOfSale({ offer, offers }: Round, type: number): number {
  if (!offers) return offer.choiceOf(type) ? 1 : 0;
  const seats = seatsChosenBy(type, offers);
  return seats.includes(0) ? 1 / seats.length : 0;
}
