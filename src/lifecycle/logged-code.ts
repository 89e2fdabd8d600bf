import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative, resolve } from 'node:path';
import { filesOf, hasCode } from '../../agents/buyers/arrivals/registry.js';
import type { Header } from '../log/format.js';
import { PLUG_IN, type Sources, type Spec } from '../protocol/spec.js';
import { codeIn, loadCode } from '../scenario/code.js';
import { describeSources, readModule } from '../scenario/modules/load.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { digest } from '../support/random.js';
import { shellWord } from '../support/text.js';

/** Where the code of a logged run is now. A log by itself never gets code run. */
export interface CodeOptions {
  /** The scenario with the run's generators or agents: its file, or the object that was passed to `run`. */
  readonly scenario?: string | Scenario;
  /** The file of the run's plug-in learner. */
  readonly plugIn?: string;
}

/** Which of a logged run's code and files are about to be used. */
interface Needs {
  readonly buyers: boolean;
  readonly learner: boolean;
  readonly files?: readonly string[];
}

type LoggedCode = Pick<Resolved, 'code' | 'bundles'>;

function markerOf({ scenario, learner, files }: Sources): string {
  const state = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return join(state, 'datamarket', 'ran', digest(JSON.stringify([scenario, learner, files])));
}

/** Notes that this user ran these exact files by name, so that `resume` need not ask for them again. */
export function rememberCode(sources: Sources): void {
  if (!sources.scenario && !sources.learner) return;
  try {
    const marker = markerOf(sources);
    mkdirSync(dirname(marker), { recursive: true });
    writeFileSync(marker, '');
  } catch {
    // Without the marker, `resume` asks for the files.
  }
}

/** The code of the agents that go on. Having started a run of the same files on this machine counts as naming them. */
export function codeForResume(
  log: string,
  header: Header,
  options: CodeOptions,
  { learner, buyers, behaviour }: Partial<Pick<Spec, 'learner' | 'buyers' | 'behaviour'>> = header.spec,
): Promise<LoggedCode> {
  const { sources } = header;
  const needs = {
    buyers: (buyers !== undefined && hasCode(buyers)) || behaviour?.kind === PLUG_IN,
    learner: learner?.kind === PLUG_IN,
    files: buyers && filesOf(buyers),
  };
  const known: Partial<Sources> = existsSync(markerOf(sources)) ? sources : {};
  const holdsCode = needs.buyers || (needs.learner && !sources.learner);
  const named = {
    scenario: holdsCode ? (options.scenario ?? known.scenario) : options.scenario,
    plugIn: options.plugIn ?? known.learner,
  };
  return namedCode(log, header, named, needs);
}

/** The learner's code. Who came and what she bought are in the log. */
export function codeForVerify(log: string, header: Header, options: CodeOptions): Promise<LoggedCode> {
  return namedCode(log, header, options, { buyers: false, learner: header.spec.learner.kind === PLUG_IN });
}

/** The behaviour's code, since the log has no answers to another seller's curves. */
export function codeForOtherSeller(log: string, header: Header, options: CodeOptions): Promise<LoggedCode> {
  return namedCode(log, header, options, { buyers: header.spec.behaviour?.kind === PLUG_IN, learner: false });
}

/** The code that is needed, if the user has named it and it is unchanged. */
async function namedCode(log: string, header: Header, named: CodeOptions, needs: Needs): Promise<LoggedCode> {
  const { sources } = header;
  const object = typeof named.scenario === 'object' ? named.scenario : undefined;
  const needsScenarioFile = !object && (needs.buyers || (needs.learner && !sources.learner));
  if (needsScenarioFile && !sources.scenario) {
    throw new InputError(
      `${log}: this run's code was not in a file. Pass the same scenario object as the scenario option.`,
    );
  }
  const modules = {
    scenario: sources.scenario && typeof named.scenario === 'string' ? named.scenario : undefined,
    learner: needs.learner && sources.learner ? named.plugIn : undefined,
  };
  const missing = [
    needsScenarioFile && !modules.scenario && `--scenario ${shellWord(sources.scenario ?? '')}`,
    needs.learner && sources.learner && !modules.learner && `--plug-in ${shellWord(sources.learner)}`,
  ].filter(Boolean);
  if (missing.length > 0) {
    throw new InputError(
      `${log}: this run used code, which a log alone never runs. If you trust it, add ${missing.join(' ')}.`,
    );
  }

  const read = {
    scenario: modules.scenario ? await readModule(modules.scenario) : undefined,
    learner: modules.learner ? await readModule(modules.learner) : undefined,
  };
  // Before any of it runs, and again for the files that it turns out to load.
  refuseChanged(log, header, await describeSources(read, needs.files ?? []));
  const { code: loaded, bundles } = await loadCode(read);
  refuseChanged(log, header, await describeSources(bundles, []));
  const code = { ...(object && codeIn(object)), ...loaded };
  if (!needs.learner || code.learner) return { code, bundles };
  throw new InputError(
    'the scenario has no plug-in learner, and the run used one. Give the scenario that ran.',
  );
}

function refuseChanged(log: string, { version, sources }: Header, now: Sources): void {
  const hashes = new Set(sources.files.map(({ sha256 }) => sha256));
  const changed = now.files.find(
    ({ path, sha256 }) => !hashes.has(sha256) && (version > 1 || wasListed(path, now, sources)),
  );
  if (!changed) return;
  throw new InputError(
    `${log}: ${changed.path} has changed since this run began. Restore it, or start a new run.`,
  );
}

/** A version 1 log lists only the files that were imported by a relative path. They may have moved since. */
function wasListed(path: string, now: Sources, logged: Sources): boolean {
  const formerPaths = (['scenario', 'learner'] as const).flatMap((role) => {
    const entry = now[role];
    const formerEntry = logged[role];
    if (!entry || !formerEntry) return [];
    return path === entry ? formerEntry : resolve(dirname(formerEntry), relative(dirname(entry), path));
  });
  return logged.files.some((file) => file.path === path || formerPaths.includes(file.path));
}
