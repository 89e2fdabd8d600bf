import { LogFile } from '../log/file.js';
import { learnerName, type Spec } from '../protocol/spec.js';
import type { Summary } from '../simulation/summary.js';
import { slug } from '../support/text.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Source } from '../scenario/types.js';
import { rememberCode } from './code.js';
import { perform } from './perform.js';
import type { EngineOptions } from './simulation.js';
import { launch, type Run, type Stage, type StageOptions } from './stage.js';

export interface RunOptions extends Overrides, EngineOptions, StageOptions {
  /** The log's path, or false for none. Default: a new file in `logs/`. */
  readonly log?: string | boolean;
  /** Replace the file at `log` if there is one. */
  readonly force?: boolean;
}

/** Runs a scenario. */
export function run(source: Source, options: RunOptions = {}): Run {
  return launch((stage) => runOn(stage, source, options), options);
}

export async function runOn(stage: Stage, source: Source, options: RunOptions): Promise<Summary> {
  const scenario = await resolveScenario(source, options);
  const { log = true, force } = options;
  if (log === false) return perform(scenario, stage, options);
  const openLog = () =>
    log === true ? LogFile.createIn('logs', stemOf(scenario.spec)) : LogFile.create(log, force);
  // A trial, so that a bad path is refused before any planning.
  openLog().close();
  rememberCode(scenario.sources);
  return perform(scenario, stage, { ...options, openLog });
}

function stemOf({ name, learner, seed }: Spec): string {
  return [name, learnerName(learner), `seed${seed}`].map(slug).join('-');
}
