import type { Header } from '../log/format.js';
import { listsEveryImport } from '../log/legacy/versions.js';
import { learnerLabel, type Sources } from '../protocol/spec.js';
import { codeIn, loadCode } from '../scenario/code.js';
import type { Bundle } from '../scenario/modules/evaluate.js';
import { describeSources, readModule, type Bundles } from '../scenario/modules/load.js';
import { fromTurns, type CodedTurn, type Resolved } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/types.js';
import { InputError } from '../support/errors.js';
import { grouped, quote, shellWord } from '../support/text.js';
import { changedData, changedImport } from './changed-files.js';
import { wantedTurns, type Needs, type Wanted } from './needed-code.js';
import { isRemembered } from './trust.js';

/** Where the code of a logged run is now. A log by itself never gets code run. */
export interface CodeOptions {
  /** The scenario with the run's generators or agents: its file, or the object that was passed to `run`. */
  readonly scenario?: string | Scenario;
  /** The file of the run's plug-in learner. A branch may have had several. */
  readonly plugIn?: string | readonly string[];
}

/** A logged run as a scenario, with the code that is needed if the user has named it and it is unchanged. */
export async function loggedScenario(
  log: string,
  header: Header,
  named: CodeOptions,
  needs: Needs,
): Promise<Resolved> {
  const wanted = wantedTurns(header, needs);
  const files = await findModules(log, wanted, named, needs.trusts);
  const read = await Promise.all(files.map(readModules));
  // Before any of it runs, and again for the files that it turns out to load.
  for (const [k, turn] of wanted.entries()) await refuseChanged(log, header, turn, read[k]);
  const object = typeof named.scenario === 'object' ? codeIn(named.scenario) : {};
  const turns: CodedTurn[] = [];
  for (const [k, turn] of wanted.entries()) {
    const { code, bundles } = await loadCode(read[k]);
    await refuseChanged(log, header, { ...turn, dataFiles: [] }, bundles);
    const own = { code: { ...object, ...code }, bundles };
    if (turn.needsLearner && !turn.sources.learner) refuseOtherLearner(log, turn, own.code.learner?.name);
    turns.push(withCode(turn, own, turns.at(-1)));
  }
  return fromTurns(header.spec, turns);
}

type ModuleFiles = Pick<Sources, 'scenario' | 'learner'>;

/** The file of each module that each turn needs. One message names all that are missing. */
async function findModules(
  log: string,
  wanted: readonly Wanted[],
  { scenario, plugIn = [] }: CodeOptions,
  trusts = false,
): Promise<ModuleFiles[]> {
  const plugInsNeeded = wanted.filter(({ needsLearner, sources }) => needsLearner && sources.learner).length;
  const plugIns = plugInsNeeded > 0 ? await Promise.all([plugIn].flat().map((path) => readModule(path))) : [];
  const missing = new Set<string>();
  const found = wanted.map((turn): ModuleFiles => {
    const { sources, needsLearner, needsScenario } = turn;
    const known: ModuleFiles = trusts && isRemembered(sources) ? sources : {};
    const files: { scenario?: string; learner?: string } = {};
    if (needsScenario && typeof scenario !== 'object') {
      if (!sources.scenario) throw inNoFile(log, turn);
      files.scenario = scenario ?? known.scenario;
      if (!files.scenario) missing.add(`--scenario ${shellWord(sources.scenario)}`);
    }
    if (needsLearner && sources.learner) {
      // With one to find, a file that differs is meant for it all the same, and is refused as changed.
      const named =
        plugIns.find((each) => isModuleOf(each, sources)) ?? (plugInsNeeded === 1 ? plugIns[0] : undefined);
      files.learner = named?.entry ?? known.learner;
      if (!files.learner) missing.add(`--plug-in ${shellWord(sources.learner)}`);
    }
    return files;
  });
  if (missing.size === 0) return found;
  throw new InputError(
    `${log}: this run used code, which a log alone never runs. If you trust it, add ${[...missing].join(' ')}.`,
  );
}

/** Whether this is the logged learner's module: the one at its path, or a copy of it. */
function isModuleOf(module: Bundle, { learner = '', files }: Sources): boolean {
  return module.entry === learner || !changedImport(module, learner, { files, isWhole: false });
}

function inNoFile(log: string, { until }: Wanted): InputError {
  return new InputError(
    until === undefined
      ? `${log}: this run's code was not in a file. Pass the same scenario object as the scenario option.`
      : `${log}: the rounds up to ${grouped(until)} had code whose file this branch does not name. Use its parent for those.`,
  );
}

async function readModules({ scenario, learner }: ModuleFiles): Promise<Bundles> {
  return {
    scenario: scenario ? await readModule(scenario) : undefined,
    learner: learner ? await readModule(learner) : undefined,
  };
}

async function refuseChanged(log: string, header: Header, turn: Wanted, bundles: Bundles): Promise<void> {
  const { sources, dataFiles } = turn;
  const logged = { files: sources.files, isWhole: listsEveryImport(header) };
  const changedIn = (role: keyof Bundles) =>
    bundles[role] && changedImport(bundles[role], sources[role] ?? '', logged);
  const changed =
    changedIn('scenario') ??
    changedIn('learner') ??
    changedData((await describeSources({}, dataFiles)).files, sources.files);
  if (changed)
    throw new InputError(
      `${log}: ${changed} has changed since this run began. Restore it, or start a new run.`,
    );
}

function refuseOtherLearner(log: string, turn: Wanted, name: string | undefined): void {
  const { learner } = turn;
  const isRenamed = Object.hasOwn(learner.learner.fields ?? {}, 'name');
  if (name === learner.learner.name || (name !== undefined && isRenamed)) return;
  if (turn.until !== undefined) throw inNoFile(log, turn);
  const has = name === undefined ? 'no plug-in learner' : `the learner ${quote(name)}`;
  throw new InputError(
    `the scenario has ${has}, and the run used ${quote(learnerLabel(learner))}. Give the scenario that ran.`,
  );
}

/** What goes on from the turn before keeps the code that was loaded for it. */
function withCode(
  { after, seed, learner, buyers, sources, needsLearner }: Wanted,
  own: Required<Pick<CodedTurn, 'code' | 'bundles'>>,
  before: CodedTurn | undefined,
): CodedTurn {
  const goesOn = learner.after < after ? before : undefined;
  const selling = needsLearner ? own : goesOn;
  const buying = own.bundles.scenario || !before ? own : before;
  const bundles = { scenario: buying.bundles?.scenario, learner: selling?.bundles?.learner };
  const isNamed = (!sources.scenario || bundles.scenario) && (!sources.learner || bundles.learner);
  return {
    after,
    seed,
    learner,
    buyers,
    sources,
    bundles,
    code: { ...buying.code, learner: selling?.code.learner },
    isUntrusted: !isNamed && !isRemembered(sources),
  };
}
