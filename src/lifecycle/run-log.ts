import { statSync } from 'node:fs';
import { LogFile } from '../log/file.js';
import { LOG_FORMAT, LOG_VERSION, pack, type Header } from '../log/format.js';
import type { Tape } from '../log/tape.js';
import { RoundWriter } from '../log/writer.js';
import { learnerLabel, type Sources, type Spec } from '../protocol/spec.js';
import type { Reporting } from '../scenario/types.js';
import type { Benchmark, Totals } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { slug } from '../support/text.js';
import type { MarketRun } from '../games/solo/game.js';
import { packBenchmark } from '../games/planned-market.js';

/** `resume`, `branch` and a trace run the learner again for at most this many rounds, if it can save itself. */
export const CHECKPOINT_ROUNDS = 2 ** 18;

export interface LogOptions {
  /** The log's path, or false for none. Default: a new file in `logs/`. */
  readonly log?: string | boolean;
  /** Replace the file at `log` if there is one. */
  readonly force?: boolean;
}

/** Refuses a bad path now, and gives the function that opens it later. `reads` are files that the run needs. */
export function logOpener(
  spec: Spec,
  { log = true, force, onNote }: LogOptions & Reporting,
  reads: readonly string[],
): (() => LogFile) | undefined {
  if (log === false) return undefined;
  if (log !== true && reads.some((path) => isSameFile(path, log)))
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
  private constructor(
    readonly file: LogFile,
    private readonly writer: RoundWriter,
    private readonly run: MarketRun,
    readonly version: number,
  ) {
    run.books.log = writer;
  }

  static begin(
    file: LogFile,
    run: MarketRun,
    { sources, parent }: { sources: Sources } & Pick<Header, 'parent'>,
  ): RunLog {
    const { planned, books } = run;
    const stored = planned.prices?.stored ?? [];
    const header: Header = {
      version: LOG_VERSION,
      spec: planned.spec,
      sources,
      prices: run.prices,
      candidates: stored.map(({ steps }) => pack(steps)),
      best: planned.expected && packBenchmark(planned.expected),
      parent,
    };
    file.cut();
    file.write({ kind: 'header', format: LOG_FORMAT, ...header });
    return new RunLog(file, new RoundWriter(file, books.ledger, stored, stored.length), run, LOG_VERSION);
  }

  /** Goes on after the last whole line of a tape that has been played. */
  static continue(file: LogFile, run: MarketRun, { reader, curves, header }: Tape): RunLog {
    file.cut(reader.position);
    const writer = new RoundWriter(file, run.books.ledger, curves, header.candidates.length);
    return new RunLog(file, writer, run, header.version);
  }

  flush(): void {
    this.writer.flush();
  }

  checkpoint(checkpoint = this.run.checkpoint()): void {
    this.writer.flush();
    if (checkpoint) this.file.write(checkpoint);
  }

  end({ rounds, sales, revenue }: Totals, best: Benchmark, candidateRegret: number | undefined): void {
    this.file.write({ kind: 'end', rounds, sales, revenue, best: packBenchmark(best), candidateRegret });
  }
}
