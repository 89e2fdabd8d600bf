import { randomInt } from 'node:crypto';
import { filesOf, isReactive } from '../../agents/buyers/arrivals/registry.js';
import { behaviours } from '../../agents/buyers/behaviours/registry.js';
import { foresees } from '../../agents/learners/registry.js';
import { typeNames, type MarketSpec } from '../market/market.js';
import { moneyOf } from '../market/money.js';
import type { PricesSpec } from '../market/prices.js';
import type { Fail } from '../protocol/descriptors.js';
import type { LearnerDefinition } from '../protocol/learner.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { sellersOf } from '../protocol/sellers.js';
import { turnsOf, type Turn } from '../protocol/turns.js';
import { asJson, PLUG_IN, type AgentSpec, type Seed, type Sources, type Spec } from '../protocol/spec.js';
import { quote } from '../support/text.js';
import { spelledLearner } from './as-written.js';
import { resolveBeliefs } from './beliefs.js';
import { resolveBuyers } from './buyers.js';
import { codeIn, hasScenarioCode, loadCode, type Code } from './code.js';
import { fromMoney } from './currency.js';
import type { Draft } from './draft.js';
import { splitLabel } from './label.js';
import { builtInSpec, resolveLearner } from './learner.js';
import { loadDraft } from './load.js';
import { resolveMarket, type ResolvedMarket } from './market.js';
import { describeSources, loadLearner, readModule, type Bundles, type Loaded } from './modules/load.js';
import { isLearnerFile } from './modules/path.js';
import { defaultLearner, Overridden } from './overrides.js';
import { declaredParams } from './params.js';
import { withPrograms } from './programs/in-scenario.js';
import { resolveRivals, resolveRivalTerms } from './rivals.js';
import type { BehaviourInput, Overrides, PricesInput, Reporting, Source, TypeInput } from './types.js';
import { validate } from './validate.js';

const DEFAULT_ROUNDS = 100_000;
/** A seed that we draw is below this, so that it is easy to type again. */
const DRAWN_SEEDS = 1e9;
/** From epsilon = 1 on, a grid has no prices at all. */
const COARSEST_DEFAULT_EPSILON = 0.5;

/** An author's code, and the fingerprints of it and of the files that buyers are read from. */
export interface Authored {
  readonly sources: Sources;
  readonly code: Code;
  /** The modules that `code` came from, unless it was passed as objects. */
  readonly bundles?: Bundles;
  /** Whether `sources` has code that only a log or a queue has named, and this user has not. */
  readonly isUntrusted?: boolean;
}

export type CodedTurn = Turn & Authored;

/** A scenario ready to run. */
export interface Resolved extends Authored {
  readonly spec: Spec;
  /** For a logged run, whose turns each have their own code. The scenario's is then that of the last. */
  readonly turns?: readonly CodedTurn[];
  /** The types as they were given or read, before any table was levelled or sampled. A log does not have them. */
  readonly written?: readonly TypeInput[];
  /** How the types were read, if they come from a file of curves. */
  readonly curveOptions?: ResolvedMarket['curveOptions'];
  /** Where the spec's files are, if they were copied from another machine. */
  readonly locate?: (file: string) => string;
}

export async function resolveScenario(
  source: Source,
  options: Overrides & Reporting = {},
): Promise<Resolved> {
  const draft = await loadDraft(source, options.onNote);
  return resolveDraft(draft, options, await loadPlugInFile(options.learner));
}

/** The plug-in, if `learner` is the path of a module or a program. */
export async function loadPlugInFile(
  learner: Overrides['learner'],
): Promise<Loaded<LearnerDefinition> | undefined> {
  const path = splitLabel(learner)?.learner ?? learner;
  return typeof path === 'string' && isLearnerFile(path) ? loadLearner(await readModule(path)) : undefined;
}

/** The same scenario with its modules run again, for a run that must not see the state of another. */
export async function afresh(scenario: Resolved): Promise<Resolved> {
  if (!scenario.turns) return { ...scenario, code: await freshCode(scenario, scenario.spec.learner) };
  const turns: CodedTurn[] = [];
  for (const turn of scenario.turns)
    turns.push({ ...turn, code: await freshCode(turn, turn.learner.learner) });
  return { ...scenario, turns };
}

async function freshCode({ sources, code, bundles = {} }: Authored, learner: AgentSpec): Promise<Code> {
  const fresh = (await loadCode(bundles)).code;
  // A plug-in that was passed as an object stays, whatever learner the scenario's module has.
  const isReloaded =
    learner.kind === PLUG_IN && (sources.learner || fresh.learner?.name === code.learner?.name);
  return { ...code, ...fresh, learner: isReloaded ? fresh.learner : code.learner };
}

export function fromTurns(spec: Spec, turns: readonly CodedTurn[]): Resolved {
  const { sources, code, bundles } = turns[turns.length - 1];
  return { spec, sources, code, bundles, turns };
}

export function codedTurns({
  spec,
  turns,
  sources,
  code,
  bundles,
  isUntrusted,
}: Resolved): readonly CodedTurn[] {
  return turns ?? turnsOf(spec).map((turn) => ({ ...turn, sources, code, bundles, isUntrusted }));
}

export async function resolveDraft(
  draft: Draft,
  options: Overrides & Reporting,
  plugIn?: Loaded<LearnerDefinition>,
): Promise<Resolved> {
  const overridden = new Overridden(draft, options, plugIn?.exported);
  const { fail, flagThatSet } = overridden;
  const scenario = validate(withPrograms(overridden.input, '.').scenario, fail, draft.isData);
  draft.check?.(scenario);

  const around = {
    folder: draft.folder,
    fail,
    flagThatSet,
    onNote: options.onNote,
    extend: scenario.market.extend,
  };
  const { market: given, written, curveOptions } = await resolveMarket(scenario.market, around);
  const { currency } = scenario.market;
  const believed = await resolveBeliefs(scenario.beliefs, given, currency, around);
  const rivals = await resolveRivalTerms(scenario.rivals ?? [], given, currency, around);
  const behaviour = resolveBehaviour(scenario.behaviour ?? 'rational', given, fail);
  const markets = fromMoney({ market: given, beliefs: believed, rivals, currency }, behaviour, fail);
  const { market, beliefs } = markets;
  const rounds = scenario.rounds ?? DEFAULT_ROUNDS;
  const buyers = resolveBuyers(scenario.buyers ?? { kind: 'stochastic' }, rounds, ['buyers'], {
    ...around,
    names: typeNames(market),
  });
  const learner = scenario.learner ?? defaultLearner({ buyers: buyers.kind, behaviour, beliefs, rivals });
  const spec: Spec = {
    name: scenario.name ?? draft.name,
    market,
    buyers,
    learner: resolveLearner(learner, markets, overridden),
    prices: resolvePrices(scenario.prices ?? 'frontier', rounds),
    rounds,
    seed: canonicalSeed(scenario.seed ?? draft.defaultSeed ?? randomInt(DRAWN_SEEDS)),
    effort: scenario.effort ?? 1,
    behaviour,
    params: declaredParams(scenario.params),
    margin: scenario.margin === 0 ? undefined : scenario.margin,
    tiers: scenario.tiers,
    beliefs,
    ...moneyOf(markets),
    label: overridden.label,
    rivals: resolveRivals(scenario.rivals ?? [], markets, overridden),
  };
  refuseConflicts(spec, fail);
  if (overridden.keptOptions.length > 0) {
    options.onNote?.(
      `${spec.learner.kind} keeps the scenario's ${overridden.keptOptions.join(' and ')}: it is ${spelledLearner(spec.learner, spec.scale)}.`,
    );
  }
  const doubt = doubtAbout(spec.seed, draft.spelledSeed);
  if (doubt) options.onNote?.(doubt);
  const code = codeIn({ ...scenario, learner });
  const needsModule = hasScenarioCode(spec) || (code.learner && !options.learner);
  const bundles = { scenario: needsModule ? draft.module : undefined, learner: plugIn?.bundle };
  return {
    spec: asJson(spec),
    sources: await describeSources(bundles, filesOf(buyers)),
    code,
    bundles,
    written,
    curveOptions,
  };
}

/** What each key allows alone, and the keys together do not. */
function refuseConflicts(spec: Spec, fail: Fail): void {
  sellersOf(spec).forEach((seller, seat) => {
    const path = seat > 0 ? ['rivals', seat - 1] : [];
    for (const key of ['margin', 'tiers'] as const) {
      if (seller[key] && spec.prices.kind !== 'frontier')
        fail(
          [...path, key],
          `it does not apply to the ${spec.prices.kind} grid. Drop it, or use --prices frontier.`,
        );
    }
    if (!foresees(seller.learner)) return;
    const { kind } = seller.learner;
    if (spec.rivals)
      fail(
        [...path, 'learner'],
        `${kind} must know what will happen, and what rivals post depends on its prices. Choose another learner, such as reply.`,
      );
    if (isReactive(spec.buyers))
      fail(
        ['learner'],
        `${kind} must know who will come, and reactive arrivals depend on its prices. Choose another learner.`,
      );
  });
}

/** 1 and "1" are the same seed, and both are reported as 1. */
export function canonicalSeed(seed: Seed): Seed {
  return String(Number(seed)) === String(seed) && Number.isFinite(Number(seed)) ? Number(seed) : seed;
}

/** Any text or number is a seed, but these are seldom what was meant. */
function doubtAbout(seed: Seed, spelled: string | undefined): string | undefined {
  if (spelled !== undefined && Number(spelled) === seed)
    return `The seed ${spelled} is read as the number ${seed}, so it is not the seed of --seed ${spelled}. In quotes it is, and every digit counts.`;
  if (typeof seed === 'number') {
    return Math.abs(seed) <= Number.MAX_SAFE_INTEGER
      ? undefined
      : `The seed is ${seed}. A number this large may have been rounded; in quotes, every digit counts.`;
  }
  return /^\d+((\s*,\s*\d+)+|\.\.\d+)$/.test(seed)
    ? `The seed is the one text ${quote(seed)}, not a list. For runs with several seeds, use sweep with --seeds.`
    : undefined;
}

function resolveBehaviour(input: BehaviourInput, market: MarketSpec, fail: Fail): AgentSpec | undefined {
  if (isPlugIn(input)) return { kind: PLUG_IN, name: input.name };
  const behaviour = builtInSpec(input);
  behaviours.get(behaviour.kind).check?.(behaviour, market, (path, why) => fail(['behaviour', ...path], why));
  return behaviour.kind === 'rational' ? undefined : behaviour;
}

function resolvePrices(input: PricesInput, rounds: number): PricesSpec {
  const prices = typeof input === 'string' ? { kind: input } : input;
  if (prices.kind === 'frontier')
    return 'grow' in prices && prices.grow === false
      ? { kind: 'frontier' }
      : { kind: 'frontier', grow: true };
  const given = 'epsilon' in prices ? prices.epsilon : undefined;
  const epsilon = given ?? Math.min(COARSEST_DEFAULT_EPSILON, 1 / Math.sqrt(rounds));
  return { ...prices, kind: prices.kind, epsilon };
}
