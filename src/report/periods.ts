import type { Round } from '../protocol/messages.js';
import { offerAt, purchaseIn } from '../protocol/rounds.js';
import type { Period, PeriodViews } from './data.js';
import { brief, fine } from './market-data.js';

const MOST_EVEN_PERIODS = 200;
/** A growing period ends once it has this share of the rounds so far, so a billion rounds make under 200. */
const GROWTH = 0.1;
const LAST_ROUNDS = 50;

/** One seller's figures over some rounds. */
class Tally {
  low = Infinity;
  high = -Infinity;
  sumOfPrices = 0;
  sales = 0;
  revenue = 0;
}

/** Every seller's figures over consecutive rounds. */
class Span {
  rounds = 0;
  readonly #tallies: Tally[];

  constructor(
    private readonly from: number,
    sellers: number,
  ) {
    this.#tallies = Array.from({ length: sellers }, () => new Tally());
  }

  add(round: Round): void {
    this.rounds++;
    const bought = purchaseIn(round);
    for (let seat = 0; seat < this.#tallies.length; seat++) {
      const tally = this.#tallies[seat];
      const { steps } = offerAt(seat, round);
      const { price } = steps[steps.length - 1];
      tally.low = Math.min(tally.low, price);
      tally.high = Math.max(tally.high, price);
      tally.sumOfPrices += price;
      if (!bought || seat !== (round.seat ?? 0)) continue;
      tally.sales++;
      tally.revenue += bought.price;
    }
  }

  absorb(next: Span): void {
    this.rounds += next.rounds;
    this.#tallies.forEach((tally, seat) => {
      const { low, high, sumOfPrices, sales, revenue } = next.#tallies[seat];
      tally.low = Math.min(tally.low, low);
      tally.high = Math.max(tally.high, high);
      tally.sumOfPrices += sumOfPrices;
      tally.sales += sales;
      tally.revenue += revenue;
    });
  }

  get period(): Period {
    const tallies = this.#tallies;
    return {
      from: this.from,
      to: this.from + this.rounds - 1,
      low: tallies.map(({ low }) => brief(low)),
      mean: tallies.map(({ sumOfPrices }) => brief(sumOfPrices / this.rounds)),
      high: tallies.map(({ high }) => brief(high)),
      sales: tallies.map(({ sales }) => sales),
      revenue: tallies.map(({ revenue }) => fine(revenue)),
    };
  }
}

/**
 * The sellers' prices and sales over time, in bounded memory. Every round counts, because every nth round alone would
 * miss a short price war, and show a cycle of prices as a steady price.
 */
export class Periods {
  #even: Span[] = [];
  #evenLength = 1;
  readonly #growing: Span[] = [];
  /** A ring, by the count of rounds. */
  readonly #last: Round[] = [];
  #rounds = 0;

  /** It follows the first so many seats. Ours is the first. */
  constructor(private readonly sellers: number) {}

  record(round: Round): void {
    if (this.#even[MOST_EVEN_PERIODS - 1]?.rounds === this.#evenLength) this.#joinPairs();
    this.#extend(this.#even, this.#evenLength, round);
    this.#extend(this.#growing, GROWTH * this.#rounds, round);
    this.#last[this.#rounds++ % LAST_ROUNDS] = round;
  }

  get data(): PeriodViews {
    const last: Span[] = [];
    for (const round of this.#last.toSorted((a, b) => a.round - b.round)) this.#extend(last, 1, round);
    const periodsOf = (spans: readonly Span[]) => spans.map(({ period }) => period);
    return { even: periodsOf(this.#even), growing: periodsOf(this.#growing), last: periodsOf(last) };
  }

  #joinPairs(): void {
    for (let k = 0; k < this.#even.length; k += 2) this.#even[k].absorb(this.#even[k + 1]);
    this.#even = this.#even.filter((_, k) => k % 2 === 0);
    this.#evenLength *= 2;
  }

  /** Adds a round to the last span, or to a new one if that has its length. */
  #extend(spans: Span[], length: number, round: Round): void {
    if ((spans.at(-1)?.rounds ?? length) >= length) spans.push(new Span(round.round, this.sellers));
    spans[spans.length - 1].add(round);
  }
}
