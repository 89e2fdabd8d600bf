import type { Range } from '../../inference/range.js';
import type { Fitted } from '../../market/fitted.js';
import type { Step } from '../../market/steps.js';
import type { Seed } from '../../protocol/spec.js';

/** What a history of quotes says. All of it is in money, revenues are per buyer who is quoted, and ranges are at 90%. */
export interface Advice extends Fitted {
  readonly name: string;
  readonly size: number;
  readonly currency?: string;
  readonly seed: Seed;
  /** The cautious list: the best over the worse half of what the history allows. */
  readonly priceList: readonly Step[];
  readonly revenue: Range;
  /** With extended curves: its mean revenue if they are all at the low end of their bands. */
  readonly lowRevenue?: number;
  /** The last list of the history, and the chance that `priceList` earns more. */
  readonly current: {
    readonly priceList: readonly Step[];
    readonly revenue: Range;
    readonly chanceBetter: number;
  };
  /** A bolder list to try on some buyers, to learn more. */
  readonly trialList: readonly Step[];
  readonly trialRevenue: Range;
  readonly types: readonly {
    readonly name: string;
    readonly weight: Range;
    readonly budget: Range;
    readonly spread: Range;
    /** The share of this type that is expected to take each step of `priceList`. The rest walk away. */
    readonly chances: readonly number[];
  }[];
  /** For each list that was offered: its sales, and those that the model expects. */
  readonly fit: readonly {
    readonly priceList: readonly Step[];
    readonly quotes: number;
    readonly sales: number;
    readonly expectedSales: number;
  }[];
  /** Reasons to trust the advice less. */
  readonly warnings: readonly string[];
}
