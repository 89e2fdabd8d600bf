/** The allowed prices, or amounts, of a grid. There can be billions, so they are listed only on request. */
export interface Axis {
  readonly count: number;
  /** The largest member that is at most `value`. */
  floor(value: number): number | undefined;
  list(): number[];
}
