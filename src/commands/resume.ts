import { LogFile } from '../log/file.js';
import { isGzipped } from '../log/lines.js';
import type { LogReader } from '../log/reader.js';
import { survey } from '../log/survey.js';
import { Tape } from '../log/tape.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { hindsightFor } from '../games/buyers.js';
import { isStream } from '../support/files.js';
import { shellWord } from '../support/text.js';
import { codeForResume, type CodeOptions } from '../lifecycle/logged-code.js';
import { RunControl, type ControlOptions } from '../lifecycle/control.js';
import type { EngineOptions } from '../games/engines.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { MarketRun } from '../games/solo/game.js';
import { PlannedMarket, preparedIn } from '../games/planned-market.js';
import { playToEnd } from '../lifecycle/live-run.js';
import { replayWith } from './replay.js';
import { RunLog } from '../lifecycle/run-log.js';
import { TimeLimit, type TimeLimitOptions } from '../lifecycle/time-limit.js';

export interface ResumeOptions extends ControlOptions, EngineOptions, CodeOptions, TimeLimitOptions {}

/** Finishes an interrupted run in its own log. The events are those of the rounds that were left. */
export function resume(log: string, options: ResumeOptions = {}): Run {
  return runHandle((control) => resumeWith(control, log, options), options);
}

async function resumeWith(control: RunControl, log: string, options: ResumeOptions): Promise<Summary> {
  if (isStream(log))
    throw new InputError(`${log} is a pipe, and a resumed log must grow. Save it as a file first.`);
  const limit = new TimeLimit(options.timeLimit);
  const summaryAsLogged = () => replayWith(new RunControl(), log, {});
  const { header, rounds, checkpoint, isComplete } = await survey(log);
  if (isComplete) {
    options.onNote?.(`${log} is complete already.`);
    return summaryAsLogged();
  }
  if (await isGzipped(log)) {
    throw new InputError(
      `${log} is gzipped, and a resumed log must grow. Unzip it first, as with: gunzip -c ${shellWord(log)} > plain.jsonl`,
    );
  }
  const file = LogFile.reopen(log);
  let reader: LogReader | undefined;
  try {
    const scenario = { ...header, ...(await codeForResume(log, header, options)) };
    const planned = new PlannedMarket(header.spec, preparedIn(header), options.onProgress);
    const hindsight = await hindsightFor(scenario);
    const start = { round: rounds + 1, checkpoint };
    const run = limit.within(
      () => new MarketRun(scenario, planned, { ...options, hindsight, start, loggedPrices: header.prices }),
    );
    const tape = await Tape.open(log);
    reader = tape.reader;
    for await (const record of tape.records()) {
      if (control.aborted) break;
      if (record.kind !== 'rounds') continue;
      limit.within(() => tape.play(record, (round) => run.catchUp(round, log)));
      tape.reconcile(record, run.books.ledger);
      await control.pause(tape.rounds, header.spec.rounds);
    }
    // Stopped while catching up, or finished by its first process meanwhile: the log stays as it is.
    if (control.aborted || tape.end) return await summaryAsLogged();

    const continued = RunLog.continue(file, run, tape);
    await control.begin(planned, run.books);
    return await playToEnd({ run, limit, log: continued }, control);
  } finally {
    await reader?.close();
    file.close();
  }
}
