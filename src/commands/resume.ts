import type { EngineOptions } from '../games/engines.js';
import { preparedIn } from '../games/planned-market.js';
import { RunControl, type ControlOptions } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { LiveRun } from '../lifecycle/live-run.js';
import { loggedScenario, type CodeOptions } from '../lifecycle/logged-code.js';
import { checkTimeLimit, type TimeLimitOptions } from '../lifecycle/time-limit.js';
import { LogFile } from '../log/file.js';
import { isGzipped } from '../log/lines.js';
import { survey } from '../log/survey.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { shellWord } from '../support/text.js';
import { replayWith } from './replay.js';

export interface ResumeOptions extends ControlOptions, EngineOptions, CodeOptions, TimeLimitOptions {}

/** Finishes an interrupted run in its own log. The events are those of the rounds that were left. */
export function resume(log: string, options: ResumeOptions = {}): Run {
  return runHandle((control) => resumeWith(control, log, options), options);
}

async function resumeWith(control: RunControl, log: string, options: ResumeOptions): Promise<Summary> {
  const { engine, inspect, timeLimit, scenario: given, plugIn, onNote } = options;
  if (isStream(log))
    throw new InputError(`${log} is a pipe, and a resumed log must grow. Save it as a file first.`);
  checkTimeLimit(timeLimit);
  const summaryAsLogged = () => replayWith(new RunControl(), log, {});
  const { header, rounds, checkpoint, isComplete } = await survey(log);
  if (isComplete) {
    onNote?.(`${log} is complete already.`);
    return summaryAsLogged();
  }
  if (await isGzipped(log)) {
    throw new InputError(
      `${log} is gzipped, and a resumed log must grow. Unzip it first, as with: gunzip -c ${shellWord(log)} > plain.jsonl`,
    );
  }
  const file = LogFile.reopen(log);
  try {
    const start = { round: rounds + 1, checkpoint };
    const needs = {
      from: start.round,
      learner: true,
      buyers: true,
      behaviour: true,
      rivals: true,
      trusts: true,
    };
    const scenario = await loggedScenario(log, header, { scenario: given, plugIn }, needs);
    const opening = { scenario, prepared: preparedIn(header), game: { engine, inspect, start }, timeLimit };
    return await LiveRun.during(opening, control, async (run) => {
      const tape = await run.catchUp(log);
      // Stopped while catching up, or finished by its first process meanwhile: the log stays as it is.
      if (control.aborted || tape.end) return summaryAsLogged();
      await run.continue(file, tape);
      return run.playToEnd();
    });
  } finally {
    file.close();
  }
}
