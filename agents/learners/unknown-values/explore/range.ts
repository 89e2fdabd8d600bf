/** When a belief proves wrong, each question goes this many times further from it than the last. */
const RETREAT = 3;
/** A value is looked for up to these multiples of its lower bound and of its likely size, so questions double. */
const REACH_OF_LOW = 3;
const REACH_OF_LIKELY = 2;

/** What is known of one value: it is at least `low`, and below `high`. */
export class Range {
  constructor(
    private readonly market: { readonly scale: number },
    public low: number,
    public high: number,
    readonly believed?: number,
  ) {}

  /** How high the value is looked for. A bound far above the scale says nothing of where the value lies. */
  get reach(): number {
    const likely = Math.max(this.market.scale, this.believed ?? 0);
    return Math.min(this.high, Math.max(REACH_OF_LOW * this.low, REACH_OF_LIKELY * likely));
  }

  get width(): number {
    return this.reach - this.low;
  }

  get estimate(): number {
    const { low, high, believed } = this;
    return believed !== undefined && believed >= low && believed <= high ? believed : (low + this.reach) / 2;
  }

  /** Whether an answer at this price would say anything new. */
  straddles(price: number): boolean {
    return price > this.low && price < this.high;
  }

  /** The price to ask about next, on the way to a width of `precision`: the middle, or nearer to the belief. */
  question(precision: number): number {
    const { low, high, believed } = this;
    const middle = (low + this.reach) / 2;
    if (believed === undefined) return middle;
    // A little under half, so that two answers are enough where the belief is right.
    const step = 0.45 * precision;
    if (believed < low) return Math.min(middle, low + Math.max(step, RETREAT * (low - believed)));
    if (believed > high) return Math.max(middle, high - Math.max(step, RETREAT * (believed - high)));
    return [believed - step, believed + step].find((price) => this.straddles(price)) ?? middle;
  }
}
