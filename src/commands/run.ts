import type { EngineOptions } from '../games/engines.js';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { LiveRun } from '../lifecycle/live-run.js';
import type { LogOptions } from '../lifecycle/run-log.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';

export interface RunOptions extends Overrides, EngineOptions, ControlOptions, TimeLimitOptions, LogOptions {}

/** Runs a scenario. */
export function run(source: Source, options: RunOptions = {}): Run {
  return runHandle((control) => runWith(control, source, options), options);
}

export async function runWith(control: RunControl, source: Source, options: RunOptions): Promise<Summary> {
  const { engine, inspect, timeLimit, log, force, ...overrides } = options;
  const scenario = await resolveScenario(source, overrides);
  return LiveRun.during({ scenario, game: { engine, inspect }, timeLimit, target: { log, force } }, control);
}
