import type { EngineOptions } from '../games/engines.js';
import { preparedIn } from '../games/planned-market.js';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { LiveRun } from '../lifecycle/live-run.js';
import type { LogOptions } from '../lifecycle/run-log.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import { survey } from '../log/survey.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { grouped, quote } from '../support/text.js';
import { branchScenario, type BranchChanges } from './branch/scenario.js';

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
  const { engine, inspect, timeLimit, log, force, ...changes } = options;
  const { at } = changes;
  if (isStream(parent))
    throw new InputError(`${parent} is a pipe, and a branch must read it twice. Save it as a file first.`);
  const isRound = Number.isInteger(at) && at >= 0;
  const { header, sum, rounds, checkpoint } = await survey(parent, isRound ? at : Infinity);
  if (!isRound || at > rounds)
    throw new InputError(`--at: ${quote(at)} is not a round of ${parent}. Use 0 to ${grouped(rounds)}.`);

  const scenario = await branchScenario(parent, header, changes);
  const opening = {
    scenario,
    prepared: preparedIn(header, scenario.spec),
    game: { engine, inspect, start: { round: at + 1, checkpoint } },
    timeLimit,
    target: { log, force, reads: parent },
  };
  return LiveRun.during(opening, control, async (run) => {
    await run.begin({ log: parent, at, sum });
    await run.catchUp(parent, at);
    // Stopped while it copied, the learner may be ahead of the log, and must leave no checkpoint.
    if (run.played < at) return run.close();
    if (checkpoint?.round === at) run.keep(checkpoint);
    return run.playToEnd();
  });
}
