import type { Tape } from '../../log/tape.js';
import type { Overrides, Reporting } from '../../scenario/types.js';
import type { RoundListener } from '../../simulation/books.js';
import type { Benchmark, Summary } from '../../simulation/summary.js';
import type { Destination } from '../../support/text.js';
import { buyerNames } from '../../games/buyer-names.js';
import type { CodeOptions } from '../../lifecycle/logged-code.js';
import type { PlannedMarket } from '../../games/planned-market.js';
import { Tracer } from '../../games/trace.js';

export interface SellerOptions extends CodeOptions, Reporting {
  /** The first and last round of the events, the totals and the trace. */
  readonly from?: number;
  readonly to?: number;
  /** Run the logged learner again, and fail at the first round in which it differs from the log. */
  readonly verify?: boolean;
  /** Run the learner again, and send what happens in each round here, as pino lines. */
  readonly trace?: Destination;
  /** Send the logged buyers to this learner instead. */
  readonly learner?: Overrides['learner'];
  /** With `learner`: where to save that seller's run. */
  readonly log?: string;
  /** Replace the file at `log` if there is one. */
  readonly force?: boolean;
}

/** What a replay hands to its seller's side. */
export interface Replaying {
  readonly tape: Tape;
  /** Where the log can be opened again. */
  readonly path: string;
  readonly window: { readonly from: number; readonly to: number };
  readonly show: RoundListener;
  /** The summary of the whole log, for a seller who is told in advance who will come. */
  readonly readAhead: () => Promise<Summary>;
}

/** The seller's side of a replay: the logged seller's, or another's. */
export interface ReplayedSeller {
  readonly planned: PlannedMarket;
  /** Called before the first round. */
  readonly begin?: () => Promise<void>;
  /** Takes each logged round, and passes on the round to show. */
  readonly onRound: RoundListener;
  /** Called after the last round. It gives what the summary has from the seller, whichever rounds were shown. */
  readonly finish: () => Pick<Summary, 'prices' | 'candidateRegret' | 'log'> & { best?: Benchmark };
  /** Called however the replay ends. */
  readonly release?: () => void;
}

export async function tracerFor(
  { tape, window }: Replaying,
  { trace }: SellerOptions,
): Promise<Tracer | undefined> {
  return trace && new Tracer(trace, window, tape.header.spec, await buyerNames(tape.header.spec));
}

export function arrivalsIn({ types, rounds }: Summary): number[] {
  return types.map(({ arrivals }) => (rounds > 0 ? arrivals : 1));
}
