import { dirname, relative, resolve, sep } from 'node:path';
import { survey } from '../log/survey.js';
import { Tape } from '../log/tape.js';
import type { Round } from '../protocol/messages.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { grouped, quote } from '../support/text.js';
import { branchScenario, type BranchChanges } from './branch/scenario.js';
import { hindsightFor } from '../games/buyers.js';
import { rememberCode } from '../lifecycle/logged-code.js';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import type { EngineOptions } from '../games/engines.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { MarketRun } from '../games/solo/game.js';
import { PlannedMarket, preparedIn } from '../games/planned-market.js';
import { closeAccounts, failureOf, playToEnd } from '../lifecycle/live-run.js';
import { logOpener, RunLog, type LogOptions } from '../lifecycle/run-log.js';
import { TimeLimit, type TimeLimitOptions } from '../lifecycle/time-limit.js';

export interface BranchOptions
  extends BranchChanges, ControlOptions, EngineOptions, TimeLimitOptions, LogOptions {}

/** A new run whose first `at` rounds are a log's. Another seed, learner or buyers hold from the next round on. */
export function branch(log: string, options: BranchOptions): Run {
  return runHandle((control) => branchWith(control, log, options), options);
}

export async function branchWith(
  control: RunControl,
  parent: string,
  options: BranchOptions,
): Promise<Summary> {
  const { at } = options;
  if (isStream(parent))
    throw new InputError(`${parent} is a pipe, and a branch must read it twice. Save it as a file first.`);
  const isRound = Number.isInteger(at) && at >= 0;
  const limit = new TimeLimit(options.timeLimit);
  const { header, sum, rounds, checkpoint } = await survey(parent, isRound ? at : Infinity);
  if (!isRound || at > rounds)
    throw new InputError(`--at: ${quote(at)} is not a round of ${parent}. Use 0 to ${grouped(rounds)}.`);

  const scenario = await branchScenario(parent, header, options);
  const { spec, sources } = scenario;
  const openLog = logOpener(spec, options, [parent, ...sources.files.map(({ path }) => path)]);
  if (openLog) rememberCode(sources);
  const planned = new PlannedMarket(spec, preparedIn(header, spec), options.onProgress);
  const start = { round: at + 1, checkpoint };
  const hindsight = await hindsightFor(scenario);
  const run = limit.within(() => new MarketRun(scenario, planned, { ...options, hindsight, start }));
  const file = openLog?.();
  try {
    // Relative, so that a report finds the parent after both have moved.
    const path = file && relative(dirname(resolve(file.path)), parent).replaceAll(sep, '/');
    const log = file && RunLog.begin(file, run, { sources, parent: { log: path ?? '', at, sum } });
    await control.begin(planned, run.books);
    await copyRounds(parent, at, { run, limit, log }, control).catch((error: unknown) => {
      throw error instanceof InputError ? error : failureOf(error, run, log);
    });
    // Stopped while it copied, the learner may be ahead of the log, and must leave no checkpoint.
    if (run.played < at) return closeAccounts(run, log, control.onEnd);
    if (checkpoint?.round === at) log?.checkpoint(checkpoint);
    return await playToEnd({ run, limit, log }, control);
  } finally {
    file?.close();
  }
}

/** Books the parent's rounds, and keeps its checkpoints, so that the branch is as quick to trace or branch again. */
async function copyRounds(
  parent: string,
  at: number,
  { run, limit, log }: { run: MarketRun; limit: TimeLimit; log?: RunLog },
  control: RunControl,
): Promise<void> {
  const tape = await Tape.open(parent);
  const stop = { aborted: at === 0 };
  const onRound = (round: Round) => {
    run.catchUp(round, parent);
    stop.aborted = round.round === at || control.aborted;
  };
  try {
    for await (const record of tape.records()) {
      if (record.kind === 'checkpoint') log?.checkpoint(record);
      if (record.kind !== 'rounds') continue;
      limit.within(() => tape.play(record, onRound, stop));
      if (stop.aborted) return;
      tape.reconcile(record, run.books.ledger);
      limit.extend(await control.pause(run.played, run.planned.spec.rounds));
    }
  } finally {
    await tape.reader.close();
  }
}
