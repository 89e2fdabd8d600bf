import { hasCode } from '../../agents/buyers/arrivals/registry.js';
import type { BehaviourDefinition } from '../protocol/buyers.js';
import type { LearnerDefinition } from '../protocol/learner.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { PLUG_IN, type Spec } from '../protocol/spec.js';
import { turnsOf } from '../protocol/turns.js';
import { loadLearner, loadModule, type Bundles } from './modules/load.js';
import type { BuyersInput, Scenario } from './types.js';

/** The parts of a scenario that are functions, and so cannot be in its spec. */
export interface Code {
  /** The scenario's own `buyers`, whose generators and agents sit where the spec's do. */
  readonly buyers?: BuyersInput;
  readonly behaviour?: BehaviourDefinition;
  readonly learner?: LearnerDefinition;
  /** For each rival, if her learner is a plug-in. */
  readonly rivals?: readonly (LearnerDefinition | undefined)[];
}

export function codeIn(scenario: {
  buyers?: BuyersInput;
  behaviour?: unknown;
  learner?: unknown;
  rivals?: unknown;
}): Code {
  const { buyers, behaviour, learner, rivals } = scenario;
  const plugIn = (given: unknown) => (isPlugIn(given) ? (given as LearnerDefinition) : undefined);
  return {
    buyers,
    behaviour: isPlugIn(behaviour) ? (behaviour as BehaviourDefinition) : undefined,
    learner: plugIn(learner),
    rivals: Array.isArray(rivals)
      ? rivals.map((rival?: { learner?: unknown }) => plugIn(rival?.learner))
      : undefined,
  };
}

/** Whether an author's code decides who comes, what she buys or what a rival posts. Only a scenario holds such code. */
export function hasScenarioCode({
  buyers,
  behaviour,
  rivals,
}: Pick<Spec, 'buyers' | 'behaviour' | 'rivals'>): boolean {
  return hasCode(buyers) || behaviour?.kind === PLUG_IN || hasRivalsCode({ rivals });
}

export function hasRivalsCode({ rivals = [] }: Pick<Spec, 'rivals'>): boolean {
  return rivals.some(({ learner }) => learner.kind === PLUG_IN);
}

export function hasAnyCode(spec: Spec): boolean {
  return turnsOf(spec).some(
    ({ learner, buyers }) => learner.learner.kind === PLUG_IN || hasScenarioCode({ ...spec, ...buyers }),
  );
}

/** Runs a scenario's modules afresh. The bundles that come back list every file that was loaded. */
export async function loadCode(given: Bundles): Promise<{ code: Code; bundles: Bundles }> {
  const scenario = given.scenario && (await loadModule(given.scenario));
  const learner = given.learner && (await loadLearner(given.learner));
  return {
    code: {
      ...(scenario && codeIn(scenario.exported as Scenario)),
      ...(learner && { learner: learner.exported }),
    },
    bundles: { scenario: scenario?.bundle, learner: learner?.bundle },
  };
}
