import { randomInt } from 'node:crypto';
import { typeNames } from '../market/market.js';
import type { PricesSpec } from '../market/prices.js';
import { stepsProblem } from '../market/steps.js';
import { isLearnerDefinition, type LearnerDefinition } from '../protocol/learner.js';
import type { LearnerSpec, Seed, Sources, Spec } from '../protocol/spec.js';
import { hasGenerator, resolveBuyers, sequenceFiles } from './buyers.js';
import { loadDraft, type Draft } from './load.js';
import { resolveMarket } from './market.js';
import { describeSources, isModulePath, loadLearner } from './module.js';
import { applyOverrides } from './overrides.js';
import { validate, type Fail } from './validate.js';
import type { BuyersInput, LearnerInput, Overrides, PricesInput, Reporting, Source } from './types.js';

const DEFAULT_ROUNDS = 100_000;

/** The parts of a scenario that are functions, and so cannot be in its spec. */
export interface Code {
  /** The scenario's own `buyers`, whose generators sit where the spec's do. */
  readonly buyers?: BuyersInput;
  readonly learner?: LearnerDefinition;
}

/** A scenario ready to run. */
export interface Resolved {
  readonly spec: Spec;
  readonly sources: Sources;
  readonly code: Code;
}

export async function resolveScenario(
  source: Source,
  options: Overrides & Reporting = {},
): Promise<Resolved> {
  return resolveDraft(await loadDraft(source, options.onNote), options);
}

export async function resolveDraft(draft: Draft, options: Overrides & Reporting): Promise<Resolved> {
  const learnerFile =
    typeof options.learner === 'string' && isModulePath(options.learner) ? options.learner : undefined;
  const overrides = learnerFile ? { ...options, learner: await loadLearner(learnerFile) } : options;
  const { input, fail } = applyOverrides(draft, overrides);
  const scenario = validate(input, fail);

  const around = { folder: draft.folder, fail, onNote: options.onNote };
  const market = resolveMarket(scenario.market, around);
  const rounds = scenario.rounds ?? DEFAULT_ROUNDS;
  const names = typeNames(market);
  const buyers = resolveBuyers(scenario.buyers ?? { kind: 'stochastic' }, rounds, ['buyers'], {
    ...around,
    names,
  });
  const learner = scenario.learner ?? (buyers.kind === 'stochastic' ? 'ucb' : 'hedge');
  const spec: Spec = {
    name: scenario.name ?? draft.name,
    market,
    buyers,
    learner: resolveLearner(learner, market.size, fail),
    prices: resolvePrices(scenario.prices ?? 'frontier', rounds),
    rounds,
    seed: canonicalSeed(scenario.seed ?? randomInt(1e9)),
    effort: scenario.effort ?? 1,
  };
  const plugIn = isLearnerDefinition(learner) ? learner : undefined;
  const needsModule = hasGenerator(buyers) || (plugIn && !overrides.learner);
  const modules = { scenario: needsModule ? draft.module : undefined, learner: learnerFile };
  return {
    // Through JSON, as a log or a job would carry it, so that all three run the very same spec.
    spec: JSON.parse(JSON.stringify(spec)) as Spec,
    sources: await describeSources(modules, sequenceFiles(buyers)),
    code: { buyers: scenario.buyers, learner: plugIn },
  };
}

/** 1 and "1" are the same seed, and both are reported as 1. */
function canonicalSeed(seed: Seed): Seed {
  return String(Number(seed)) === String(seed) && Number.isFinite(Number(seed)) ? Number(seed) : seed;
}

function resolveLearner(input: LearnerInput, size: number, fail: Fail): LearnerSpec {
  if (isLearnerDefinition(input)) return { kind: 'plug-in', name: input.name };
  const learner = (typeof input === 'string' ? { kind: input } : input) as LearnerSpec;
  if (learner.kind === 'fixed' && !learner.steps) {
    fail(
      ['learner', 'steps'],
      `missing. Give them, as in --set 'learner.steps=[{upTo: ${size}, price: 0.5}]'.`,
    );
  }
  const problem = learner.kind === 'fixed' && stepsProblem(learner.steps, size);
  return problem ? fail(['learner', 'steps'], `${problem}.`) : learner;
}

function resolvePrices(input: PricesInput, rounds: number): PricesSpec {
  const prices = typeof input === 'string' ? { kind: input } : input;
  if (prices.kind === 'frontier') return { kind: 'frontier' };
  // From epsilon = 1 on, a grid has no prices at all.
  const epsilon = ('epsilon' in prices ? prices.epsilon : undefined) ?? Math.min(0.5, 1 / Math.sqrt(rounds));
  return { ...prices, kind: prices.kind, epsilon };
}
