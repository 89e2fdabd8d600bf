import type { Checkpoint } from '../log/format.js';
import type { Arrivals } from '../protocol/agents.js';
import type { Round } from '../protocol/messages.js';
import type { Reporting } from '../scenario/types.js';
import type { Books } from '../simulation/books.js';
import type { Benchmark, Score } from '../simulation/summary.js';
import type { EngineOptions } from './engines.js';
import type { PlannedMarket } from './planned-market.js';
import type { FirstList, Start } from './seller-side.js';
import type { Tracer } from './trace.js';

export interface GameOptions extends EngineOptions, Pick<Reporting, 'onNote'> {
  /** Who comes, in place of the scenario's own arrivals. */
  readonly arrivals?: Arrivals;
  /** For a run whose first rounds will come from a log, through `catchUp`. */
  readonly start?: Start;
  readonly tracer?: Tracer;
}

/** How the rounds of one run are played and scored. It knows nothing of files, pauses or signals. */
export interface Game {
  readonly planned: PlannedMarket;
  readonly books: Books;
  readonly list: FirstList;
  /** Plays `count` rounds, or fewer if `stop.aborted` turns true. */
  play(count: number, stop?: { readonly aborted: boolean }): void;
  /** Books a round of a log, and brings the agents past it. It fails if they would have played another. */
  catchUp(logged: Round, log: string): void;
  /** Undefined if an agent cannot save itself. */
  checkpoint(): Checkpoint | undefined;
  /** Ends the agents' streams. It fails if one of them has failed since its last answer. */
  close(): void;
  /** The rounds so far against their benchmark. `known` saves finding that again. */
  score(known?: Benchmark): Score;
}
