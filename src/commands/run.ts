import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { rememberCode } from '../lifecycle/logged-code.js';
import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import type { EngineOptions } from '../games/engines.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { playFromStart } from '../lifecycle/live-run.js';
import { logOpener, type LogOptions } from '../lifecycle/run-log.js';
import { checkTimeLimit, type TimeLimitOptions } from '../lifecycle/time-limit.js';

export interface RunOptions extends Overrides, EngineOptions, ControlOptions, TimeLimitOptions, LogOptions {}

/** Runs a scenario. */
export function run(source: Source, options: RunOptions = {}): Run {
  return runHandle((control) => runWith(control, source, options), options);
}

export async function runWith(control: RunControl, source: Source, options: RunOptions): Promise<Summary> {
  checkTimeLimit(options.timeLimit);
  const scenario = await resolveScenario(source, options);
  const { spec, sources } = scenario;
  const openLog = logOpener(
    spec,
    options,
    sources.files.map(({ path }) => path),
  );
  if (openLog) rememberCode(sources);
  return playFromStart(scenario, control, { ...options, openLog });
}
