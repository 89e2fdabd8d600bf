import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../support/errors.js';
import { isLearnerDefinition } from '../protocol/learner.js';
import type { Sources, Spec } from '../protocol/spec.js';
import { digest } from '../support/random.js';
import { shellWord } from '../support/text.js';
import { hasGenerator, sequenceFiles } from '../scenario/buyers.js';
import { describeSources, loadLearner, loadModule } from '../scenario/module.js';
import type { Code } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/types.js';

/** Where the code of a logged run is now. A log by itself never gets code run. */
export interface CodeOptions {
  /** The scenario with the run's generators or plug-in: its file, or the object that was passed to `run`. */
  readonly scenario?: string | Scenario;
  /** The file of the run's plug-in. */
  readonly plugIn?: string;
}

/** Runs the modules that a spec needs. */
export async function loadCode(spec: Spec, sources: Sources, given?: Scenario): Promise<Code> {
  const scenario =
    given ?? (sources.scenario ? ((await loadModule(sources.scenario)) as Scenario) : undefined);
  if (spec.learner.kind !== 'plug-in') return { buyers: scenario?.buyers };
  const learner = sources.learner ? await loadLearner(sources.learner) : scenario?.learner;
  if (isLearnerDefinition(learner)) return { buyers: scenario?.buyers, learner };
  throw new InputError(
    `the scenario has no plug-in learner, and the run used one. Give the scenario that ran.`,
  );
}

function markOf(sources: Sources): [folder: string, file: string] {
  const folder = join(process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'datamarket', 'ran');
  return [folder, join(folder, digest(JSON.stringify([sources.scenario, sources.learner, sources.files])))];
}

/** Notes that this user ran these exact files by name, so that `resume` need not ask for them again. */
export function rememberCode(sources: Sources): void {
  if (!sources.scenario && !sources.learner) return;
  try {
    const [folder, file] = markOf(sources);
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, '');
  } catch {
    // Without the note, `resume` asks for the files.
  }
}

/**
 * The code of a logged run, if the user has named it and it is unchanged. For `resume`, having started a
 * run of the same files on this machine counts as naming them. `verify` runs no buyers, only the learner.
 */
export async function loggedCode(
  log: string,
  { spec, sources }: { spec: Spec; sources: Sources },
  options: CodeOptions,
  purpose: 'resume' | 'verify',
): Promise<Code> {
  const isPlugIn = spec.learner.kind === 'plug-in';
  if (purpose === 'verify' && !isPlugIn && !options.scenario) return {};
  const isKnown = purpose === 'resume' && existsSync(markOf(sources)[1]);
  const object = typeof options.scenario === 'object' ? options.scenario : undefined;
  const needsScenario = (purpose === 'resume' && hasGenerator(spec.buyers)) || (isPlugIn && !sources.learner);
  const named = typeof options.scenario === 'string' ? options.scenario : undefined;
  const modules = {
    scenario: sources.scenario && !object ? (named ?? (isKnown ? sources.scenario : undefined)) : undefined,
    learner: sources.learner && (options.plugIn ?? (isKnown ? sources.learner : undefined)),
  };
  if (needsScenario && !object && !sources.scenario) {
    throw new InputError(
      `${log}: this run's code was not in a file. Pass the same scenario object as the scenario option.`,
    );
  }
  const missing = [
    needsScenario && !object && !modules.scenario && `--scenario ${shellWord(sources.scenario ?? '')}`,
    sources.learner && !modules.learner && `--plug-in ${shellWord(sources.learner)}`,
  ].filter(Boolean);
  if (missing.length > 0) {
    throw new InputError(
      `${log}: this run used code, which a log alone never runs. If you trust it, add ${missing.join(' ')}.`,
    );
  }

  const now = await describeSources(modules, purpose === 'resume' ? sequenceFiles(spec.buyers) : []);
  const changed = now.files.find((file) => !sources.files.some(({ sha256 }) => sha256 === file.sha256));
  if (changed) {
    throw new InputError(
      `${log}: ${changed.path} has changed since this run began. Restore it, or start a new run.`,
    );
  }
  return loadCode(spec, now, object);
}
