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
}

export function codeIn(scenario: { buyers?: BuyersInput; behaviour?: unknown; learner?: unknown }): Code {
  const { buyers, behaviour, learner } = scenario;
  return {
    buyers,
    behaviour: isPlugIn(behaviour) ? (behaviour as BehaviourDefinition) : undefined,
    learner: isPlugIn(learner) ? (learner as LearnerDefinition) : undefined,
  };
}

/** Whether an author's code decides who comes or what she buys. */
export function hasBuyersCode({ buyers, behaviour }: Pick<Spec, 'buyers' | 'behaviour'>): boolean {
  return hasCode(buyers) || behaviour?.kind === PLUG_IN;
}

export function hasAnyCode(spec: Spec): boolean {
  return turnsOf(spec).some(
    ({ learner, buyers }) => learner.learner.kind === PLUG_IN || hasBuyersCode({ ...spec, ...buyers }),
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
