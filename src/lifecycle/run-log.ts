import { statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { hasPopulation } from '../../agents/buyers/arrivals/registry.js';
import { isPlain } from '../games/engines.js';
import type { Game } from '../games/game.js';
import { packBenchmark } from '../games/planned-market.js';
import { LogFile } from '../log/file.js';
import {
  FULL_VERSION,
  hasFittedCurves,
  hasRevisedLearner,
  LOG_FORMAT,
  pack,
  PLAIN_VERSION,
  type Checkpoint,
  type Header,
} from '../log/format.js';
import { spreadsOf } from '../protocol/spec.js';
import { FullRoundWriter } from '../log/full-writer.js';
import { hasCandidateRegret } from '../log/legacy/versions.js';
import { sourcesToLog } from '../log/sources.js';
import type { Tape } from '../log/tape.js';
import { RoundWriter } from '../log/writer.js';
import type { Offer } from '../market/offer.js';
import type { PricesReport } from '../market/prices.js';
import { learnerLabel } from '../protocol/spec.js';
import { everyBuyers } from '../protocol/turns.js';
import { codedTurns, type Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import type { Score } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { slug } from '../support/text.js';

export interface LogOptions {
  /** The log's path, or false for none. Default: a new file in `logs/`. */
  readonly log?: string | boolean;
  /** Replace the file at `log` if there is one. */
  readonly force?: boolean;
}

export interface LogTarget extends LogOptions {
  /** A log that the run reads, and so must not replace. */
  readonly reads?: string;
}

export type Parent = NonNullable<Header['parent']>;

/** Refuses a bad path now, and gives the function that opens it later. */
export function logOpener(
  scenario: Resolved,
  { log = true, force, reads }: LogTarget,
  onNote: Reporting['onNote'],
): (() => LogFile) | undefined {
  if (log === false) return undefined;
  const { spec } = scenario;
  const files = codedTurns(scenario).flatMap(({ sources }) => sources.files.map(({ path }) => path));
  if (log !== true && [...files, reads].some((path) => path !== undefined && isSameFile(path, log)))
    throw new InputError(`--log: this run reads ${log}, so it cannot replace it. Choose another name.`);
  if (log !== true && /\.gz$/i.test(log) && !isStream(log))
    onNote?.(`${log} will be plain text, whatever its name. Gzip it afterwards.`);
  const stem = [spec.name, learnerLabel(spec), `seed${spec.seed}`].map(slug).join('-');
  const open = () => (log === true ? LogFile.createIn('logs', stem) : LogFile.create(log, force));
  // A pipe's reader would take a trial for the whole log.
  if (log === true || !isStream(log)) open().close();
  return open;
}

function isSameFile(one: string, other: string): boolean {
  try {
    const first = statSync(one, { bigint: true });
    const second = statSync(other, { bigint: true });
    return first.ino === second.ino && first.dev === second.dev;
  } catch {
    return false;
  }
}

/** The log of a run that is being played. It takes every round from the run's books. */
export class RunLog {
  private readonly writer: RoundWriter;

  /** `curves` has each seller's table of curves so far. */
  private constructor(
    readonly file: LogFile,
    private readonly header: Header,
    [ours, ...rivals]: readonly (readonly Offer[])[],
    { books }: Game,
  ) {
    const lone = [file, books.ledger, ours, header.candidates.length] as const;
    this.writer = isPlain(header.spec) ? new RoundWriter(...lone) : new FullRoundWriter(rivals, ...lone);
    file.version = header.version;
    books.log = this.writer;
  }

  static begin(file: LogFile, game: Game, scenario: Resolved, parent?: Parent): RunLog {
    const { planned, list } = game;
    const { spec } = planned;
    const header: Header = {
      version:
        spec.rivals ||
        everyBuyers(spec).some(hasPopulation) ||
        hasFittedCurves(spec) ||
        spreadsOf(spec) ||
        hasRevisedLearner(spec)
          ? FULL_VERSION
          : PLAIN_VERSION,
      spec,
      ...sourcesToLog(
        spec,
        codedTurns(scenario).map(({ sources }) => sources),
      ),
      prices: list.prices,
      candidates: list.stored.map(({ steps }) => pack(steps)),
      best: planned.expected && packBenchmark(planned.expected),
      // Relative, so that a report finds the parent after both have moved.
      parent: parent && {
        ...parent,
        log: relative(dirname(resolve(file.path)), parent.log).replaceAll(sep, '/'),
      },
    };
    file.cut();
    file.write({ kind: 'header', format: LOG_FORMAT, ...header });
    return new RunLog(file, header, [list.stored, ...(spec.rivals ?? []).map(() => [])], game);
  }

  /** Goes on after the last whole line of a tape that has been played. */
  static continue(file: LogFile, game: Game, { reader, curves, header }: Tape): RunLog {
    file.cut(reader.position);
    return new RunLog(file, header, curves, game);
  }

  get prices(): PricesReport {
    return this.header.prices;
  }

  flush(): void {
    this.writer.flush();
  }

  checkpoint(checkpoint: Checkpoint | undefined): void {
    this.writer.flush();
    if (checkpoint) this.file.write(checkpoint);
  }

  /** Writes the last line of a complete run, and gives the score as a replay of this log will. */
  end(score: Score): Score {
    const { rounds, sales, revenue, complete } = score.totals;
    const candidateRegret = hasCandidateRegret(this.header) ? score.candidateRegret : undefined;
    const best = packBenchmark(score.best);
    if (complete) this.file.write({ kind: 'end', rounds, sales, revenue, best, candidateRegret });
    return { ...score, candidateRegret };
  }
}
