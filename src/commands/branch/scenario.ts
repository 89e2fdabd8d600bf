import { isDeepStrictEqual } from 'node:util';
import { filesOf, hasCode, isReactive } from '../../../agents/buyers/arrivals/registry.js';
import { foresees } from '../../../agents/learners/registry.js';
import type { Header } from '../../log/format.js';
import { everyBuyers, historyOf, inRound } from '../../protocol/history.js';
import { fixedMix, type History, type LearnerTurn, type Spec } from '../../protocol/spec.js';
import { hasBuyersCode } from '../../scenario/code.js';
import { describeSources } from '../../scenario/modules/load.js';
import { afresh, type Resolved } from '../../scenario/resolve.js';
import type { Reporting } from '../../scenario/types.js';
import type { Change } from '../../simulation/departures.js';
import { InputError, messageOf, RunError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { grouped, quote } from '../../support/text.js';
import { countArrivals } from '../../games/buyers.js';
import { resolveChanges, setsIn, type Changes } from '../../scenario/changes.js';
import { codeForResume, type CodeOptions } from '../../lifecycle/logged-code.js';

/** So many of a longer branch's buyers are drawn before it starts, to see that they last. */
const BUYERS_TRIED = 1e7;

type IsNew = Readonly<Record<Change['what'], boolean>>;

export interface BranchChanges extends Changes, CodeOptions, Reporting {
  /** The last round that the branch shares with its parent. */
  readonly at: number;
  /** The branch's horizon, the shared rounds included. Default: its parent's. */
  readonly rounds?: number;
}

/** The scenario of a branch: its parent's spec, with a history of what changed when, and the code that goes on. */
export async function branchScenario(log: string, header: Header, options: BranchChanges): Promise<Resolved> {
  const parent = header.spec;
  const { at, rounds = parent.rounds } = options;
  checkChanges(options, rounds);
  const past = historyOf(parent);
  const now = { ...parent, ...inRound(past.learners, at + 1), buyers: inRound(past.buyers, at + 1).buyers };
  const changed = await resolveChanges(now, options, Math.max(1, rounds - at));
  const isNew = whatIsNew(options, changed, header, inRound(past.seeds, at + 1).seed, now);
  if (at === rounds && Object.values(isNew).includes(true))
    throw new InputError(
      `--at: round ${grouped(at)} is the last, so nothing is left to change. Add --rounds.`,
    );
  const history = extended(past, changed.spec, isNew, { at, rounds });
  const spec = specOf(parent, history, rounds);

  // An oracle that goes on must be told again what it was told of the parent's buyers.
  const asksParent = !parent.history && !isNew.learner && foresees(parent.learner) && !fixedMix(parent);
  const going = {
    learner: isNew.learner ? undefined : spec.learner,
    buyers: asksParent || !isNew.buyers ? parent.buyers : undefined,
  };
  const kept = await codeForResume(log, header, options, { ...going, behaviour: parent.behaviour });
  const bundles = {
    scenario: hasBuyersCode(spec) || !isNew.learner ? kept.bundles?.scenario : undefined,
    learner: isNew.learner ? changed.bundles?.learner : kept.bundles?.learner,
  };
  const code = {
    behaviour: kept.code.behaviour,
    buyers: isNew.buyers ? changed.code.buyers : kept.code.buyers,
    learner: isNew.learner ? changed.code.learner : kept.code.learner,
  };
  const scenario = { spec, code, bundles, sources: await describeSources(bundles, filesOf(spec.buyers)) };
  if (!spec.history) return scenario;
  if (rounds > parent.rounds) await refuseTooFewBuyers(scenario, at);
  const asked = asksParent ? { ...header, ...kept } : undefined;
  const learners = [];
  for (const entry of history.learners) {
    const isFresh = isNew.learner && entry.after === at;
    learners.push(await withForesight(entry, isFresh ? scenario : asked));
  }
  return { ...scenario, spec: asJson({ ...spec, history: { ...history, learners } }) };
}

function checkChanges(changes: BranchChanges, rounds: number): void {
  const { at, set = {} } = changes;
  if (!Number.isInteger(rounds) || rounds < Math.max(1, at) || rounds > LIMITS.rounds) {
    throw new InputError(
      `--rounds: it counts the shared rounds too, so use ${grouped(Math.max(1, at))} to ${grouped(LIMITS.rounds)}, not ${quote(rounds)}.`,
    );
  }
  const allowed = [...setsIn(changes, 'buyers'), ...setsIn(changes, 'learner')];
  const other = Object.keys(set).find((path) => !allowed.includes(path));
  if (other !== undefined)
    throw new InputError(
      `--set ${other}: a branch keeps its market, and can set only buyers and learner. For the rest, start a new run.`,
    );
}

/** Naming what holds already changes nothing. A plug-in is the same only if its files are. */
function whatIsNew(
  options: BranchChanges,
  changed: Resolved,
  { sources }: Header,
  seed: Spec['seed'],
  now: Spec,
): IsNew {
  const { spec } = changed;
  const hashes = new Set(sources.files.map(({ sha256 }) => sha256));
  const isSameCode =
    !changed.code.learner ||
    (changed.sources.learner && changed.sources.files.every(({ sha256 }) => hashes.has(sha256)));
  const namesLearner = options.learner !== undefined || setsIn(options, 'learner').length > 0;
  const isSameLearner = isSameCode && isDeepStrictEqual(spec.learner, now.learner);
  if (namesLearner && isSameLearner)
    options.onNote?.('That is the logged learner, so it goes on with all that it has learned.');
  const namesBuyers = options.weights !== undefined || setsIn(options, 'buyers').length > 0;
  return {
    seed: options.seed !== undefined && spec.seed !== seed,
    learner: namesLearner && !isSameLearner,
    buyers: namesBuyers && !(fixedMix(spec) && isDeepStrictEqual(spec.buyers, now.buyers)),
  };
}

/** What is new takes the place of all that the parent did after round `at`. The rest of its history goes on. */
function extended(
  past: History,
  { seed, learner, label, buyers }: Spec,
  isNew: IsNew,
  { at, rounds }: { at: number; rounds: number },
): History {
  const turn = { after: at, rounds: rounds - at };
  const until = <Entry extends { after: number }>(entries: readonly Entry[], next: Entry | false) =>
    next
      ? [...entries.filter(({ after }) => after < at), next]
      : entries.filter(({ after }) => after < rounds);
  return {
    first: past.first,
    seeds: until(past.seeds, isNew.seed && { after: at, seed }),
    learners: until(past.learners, isNew.learner && { ...turn, learner, label }),
    buyers: until(past.buyers, isNew.buyers && { ...turn, buyers }),
  };
}

/** A spec's own keys say what holds at its end. A branch that changes nothing has its parent's spec. */
function specOf(parent: Spec, history: History, rounds: number): Spec {
  const { learner, label } = inRound(history.learners, Infinity);
  const { seed } = inRound(history.seeds, Infinity);
  const { buyers } = inRound(history.buyers, Infinity);
  const spec = { ...parent, seed, learner, label, buyers, rounds, history: undefined };
  return asJson(isDeepStrictEqual(asJson(historyOf(spec)), asJson(history)) ? spec : { ...spec, history });
}

function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value)) as T;
}

/** Keeps with an oracle what it is told of `scenario`, whatever later branches change. */
async function withForesight(turn: LearnerTurn, scenario: Resolved | undefined): Promise<LearnerTurn> {
  if (!scenario || !foresees(turn.learner)) return turn;
  const { spec } = scenario;
  if (everyBuyers(spec).some(isReactive))
    throw new InputError(
      `--learner: ${turn.learner.kind} must know who will come, and reactive arrivals depend on its prices. Choose another.`,
    );
  const last = inRound(historyOf(spec).buyers, Infinity);
  const mix = last.after <= turn.after ? fixedMix(last) : undefined;
  return { ...turn, told: mix ?? countArrivals(await afresh(scenario), spec.rounds, turn.after) };
}

/** A file or a generator that was long enough for the parent may end before the branch does. */
async function refuseTooFewBuyers(scenario: Resolved, at: number): Promise<void> {
  const { buyers, rounds } = scenario.spec;
  if (isReactive(buyers) || !(hasCode(buyers) || filesOf(buyers).length > 0)) return;
  try {
    countArrivals(await afresh(scenario), Math.min(rounds, at + BUYERS_TRIED), at);
  } catch (error) {
    if (!(error instanceof RunError)) throw error;
    throw new InputError(
      `--rounds: ${messageOf(error.cause)} Or give the branch other buyers, as with --weights.`,
    );
  }
}
