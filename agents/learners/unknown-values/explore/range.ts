/** When a belief proves wrong, each question goes this many times further from it than the last. */
const RETREAT = 3;

/** What is known of one value: it is at least `low`, and below `high`. */
export class Range {
  constructor(
    public low: number,
    public high: number,
    readonly believed?: number,
  ) {}

  get width(): number {
    return this.high - this.low;
  }

  get estimate(): number {
    const { low, high, believed } = this;
    return believed !== undefined && believed >= low && believed <= high ? believed : (low + high) / 2;
  }

  /** Whether an answer at this price would say anything new. */
  straddles(price: number): boolean {
    return price > this.low && price < this.high;
  }

  /** The price to ask about next, on the way to a width of `precision`: the middle, or nearer to the belief. */
  question(precision: number): number {
    const { low, high, believed } = this;
    const middle = (low + high) / 2;
    if (believed === undefined) return middle;
    // A little under half, so that two answers are enough where the belief is right.
    const step = 0.45 * precision;
    if (believed < low) return Math.min(middle, low + Math.max(step, RETREAT * (low - believed)));
    if (believed > high) return Math.max(middle, high - Math.max(step, RETREAT * (believed - high)));
    return [believed - step, believed + step].find((price) => this.straddles(price)) ?? middle;
  }
}
