import { filesOf, hasCode, isReactive } from '../../../agents/buyers/arrivals/registry.js';
import { foresees } from '../../../agents/learners/registry.js';
import { countArrivals } from '../../games/buyer-side.js';
import { awaitsForesight, firstForesight, tellingOracle } from '../../games/foresight.js';
import { loggedScenario, type CodeOptions } from '../../lifecycle/logged-code.js';
import type { Header } from '../../log/format.js';
import { loggedSources } from '../../log/sources.js';
import { fixedMix, PLUG_IN, type Spec } from '../../protocol/spec.js';
import { begins, everyBuyers, inRound, PARTS, turnsOf, withTurns } from '../../protocol/turns.js';
import type { Changes } from '../../scenario/changes.js';
import { hasScenarioCode } from '../../scenario/code.js';
import { describeSources } from '../../scenario/modules/load.js';
import { afresh, codedTurns, fromTurns, type CodedTurn, type Resolved } from '../../scenario/resolve.js';
import type { Reporting } from '../../scenario/types.js';
import { InputError, messageOf, RunError } from '../../support/errors.js';
import { LIMITS } from '../../support/limits.js';
import { grouped, quote } from '../../support/text.js';
import { whatChanges, type Changed } from './changes.js';

/** So many of a longer branch's buyers are drawn before it starts, to see that they last. */
const BUYERS_TRIED = 1e7;

export interface BranchChanges extends Changes, CodeOptions, Reporting {
  /** The last round that the branch shares with its parent. */
  readonly at: number;
  /** The branch's horizon, the shared rounds included. Default: its parent's. */
  readonly rounds?: number;
}

interface Span {
  readonly at: number;
  readonly rounds: number;
}

/** The scenario of a branch: its parent's turns up to `at`, and from there on the same turns with the changes. */
export async function branchScenario(log: string, header: Header, options: BranchChanges): Promise<Resolved> {
  const parent = header.spec;
  const { at, rounds = parent.rounds, scenario: given, plugIn, ...changes } = options;
  checkRounds({ at, rounds });
  const sources = loggedSources(header);
  const logged = turnsOf(parent).map((turn, k) => ({ ...turn, sources: sources[k] }));
  const next = Math.min(at + 1, rounds);
  const change = await whatChanges(parent, inRound(logged, next), changes, Math.max(1, rounds - at));
  const { isNew } = change;
  if (at === rounds && Object.values(isNew).includes(true))
    throw new InputError(
      `--at: round ${grouped(at)} is the last, so nothing is left to change. Add --rounds.`,
    );

  const named = { scenario: given, plugIn };
  const needs = {
    learner: !isNew.learner,
    buyers: !isNew.buyers,
    behaviour: true,
    rivals: true,
    trusts: true,
  };
  const kept = await loggedScenario(log, header, named, { ...needs, from: next, to: rounds });
  let scenario = scenarioOf(parent, await turnsFrom(kept, change, { at, rounds }), rounds);
  if (!scenario.spec.history) return scenario;
  if (rounds > parent.rounds) await refuseTooFewBuyers(scenario, at);

  if (isNew.learner && foresees(change.changed.spec.learner)) {
    scenario = telling(scenario, at, await foresightFrom(at, scenario));
  } else if (!isNew.learner && awaitsForesight(logged, next)) {
    // An oracle that goes on must be told again what she was told of the parent's buyers.
    const first = await loggedScenario(log, header, named, { to: 1, buyers: true, trusts: true });
    scenario = telling(scenario, 0, await firstForesight(first));
  }
  return scenario;
}

function checkRounds({ at, rounds }: Span): void {
  const least = Math.max(1, at);
  if (Number.isInteger(rounds) && rounds >= least && rounds <= LIMITS.rounds) return;
  throw new InputError(
    `--rounds: it counts the shared rounds too, so use ${grouped(least)} to ${grouped(LIMITS.rounds)}, not ${quote(rounds)}.`,
  );
}

function scenarioOf(parent: Spec, turns: readonly CodedTurn[], rounds: number): Resolved {
  return fromTurns(withTurns(parent, turns, rounds), turns);
}

/** What is new takes the place of all that the parent did after round `at`. The rest of its turns go on. */
async function turnsFrom(parent: Resolved, change: Changed, span: Span): Promise<CodedTurn[]> {
  const { at, rounds } = span;
  const past = codedTurns(parent);
  const later = past.filter(({ after }) => after > at && after < rounds);
  const turns = past.filter(({ after }) => after < at);
  for (const turn of [{ ...inRound(past, Math.min(at + 1, rounds)), after: at }, ...later]) {
    const changed = await withChanges(parent.spec, turn, change, span);
    if (PARTS.some((part) => begins(part, changed))) turns.push(changed);
    // Nothing begins here, so the turn before goes on, with the code that has been loaded for it.
    else if (turn.after === at) turns.push({ ...changed, ...withoutCode(turns.pop() as CodedTurn) });
  }
  return turns;
}

function withoutCode({ after, seed, learner, buyers }: CodedTurn) {
  return { after, seed, learner, buyers };
}

/** A turn after `at`, with the new parts and their code in place of its own. */
async function withChanges(
  parent: Spec,
  turn: CodedTurn,
  { changed, isNew }: Changed,
  { at, rounds }: Span,
): Promise<CodedTurn> {
  const { spec } = changed;
  const begun = { after: at, rounds: rounds - at };
  const seed = isNew.seed ? { after: at, seed: spec.seed } : turn.seed;
  const learner = isNew.learner ? { ...begun, learner: spec.learner, label: spec.label } : turn.learner;
  const buyers = isNew.buyers ? { ...begun, buyers: spec.buyers } : turn.buyers;
  const selling = isNew.learner ? changed : turn;
  const buying = isNew.buyers ? changed : turn;
  const holdsLearner = !isNew.learner && learner.learner.kind === PLUG_IN && !turn.sources.learner;
  const usesScenario = holdsLearner || hasScenarioCode({ ...parent, buyers: buyers.buyers });
  const bundles = {
    scenario: usesScenario ? turn.bundles?.scenario : undefined,
    learner: selling.bundles?.learner,
  };
  const code = { ...turn.code, buyers: buying.code.buyers, learner: selling.code.learner };
  const sources = await describeSources(bundles, filesOf(buyers.buyers));
  return { after: turn.after, seed, learner, buyers, code, bundles, sources };
}

/** Keeps with the oracle that begins after round `after` what she is told, whatever later branches change. */
function telling(scenario: Resolved, after: number, told: readonly number[]): Resolved {
  return scenarioOf(scenario.spec, tellingOracle(codedTurns(scenario), after, told), scenario.spec.rounds);
}

/** What an oracle who takes over is told: the mix if one holds to the end, and otherwise how many will come. */
async function foresightFrom(at: number, scenario: Resolved): Promise<readonly number[]> {
  const { spec } = scenario;
  if (everyBuyers(spec).some(isReactive))
    throw new InputError(
      `--learner: ${spec.learner.kind} must know who will come, and reactive arrivals depend on its prices. Choose another.`,
    );
  const last = inRound(codedTurns(scenario), Infinity).buyers;
  const mix = last.after <= at ? fixedMix(last) : undefined;
  return mix ?? countArrivals(await afresh(scenario), spec.rounds, at);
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
