import { learners } from '../../agents/learners/registry.js';
import type { Fail } from '../protocol/descriptors.js';
import { NEEDS_BELIEFS, type LearnerDefinition } from '../protocol/learner.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { PLUG_IN, type AgentSpec, type Spec } from '../protocol/spec.js';
import type { Overridden } from './overrides.js';
import { declaredParams } from './params.js';
import type { BehaviourInput, LearnerInput } from './types.js';

export function builtInSpec(input: LearnerInput | BehaviourInput): AgentSpec {
  return typeof input === 'string' ? { kind: input } : (input as AgentSpec);
}

/** A seller's learner as a spec. `path` is where it stands in the scenario. */
export function resolveLearner(
  input: LearnerInput,
  { market, beliefs, scale }: Pick<Spec, 'market' | 'beliefs' | 'scale'>,
  overridden: Overridden,
  path: readonly (string | number)[] = ['learner'],
): AgentSpec {
  if (isPlugIn(input)) {
    const held = input as LearnerDefinition & Record<string, unknown>;
    const params = declaredParams(held.params);
    // What flags have changed beside its parameters is logged too, so that every copy of the module gets it.
    const changed = overridden.keysSetIn(path).filter((key) => key !== 'params' || !params);
    const fields =
      changed.length > 0 ? Object.fromEntries(changed.map((key) => [key, held[key]])) : undefined;
    return { kind: PLUG_IN, name: held.name, params, fields };
  }
  const given = builtInSpec(input);
  const descriptor = learners.get(given.kind);
  const fail: Fail = (inner, message) => overridden.fail([...path, ...inner], message);
  if (beliefs === 'none' && !descriptor.worksBlind) fail([], `${given.kind} ${NEEDS_BELIEFS}`);
  // Logged prices are shares of the largest budget. If that has changed, they must stay the same money.
  const loggedScale = overridden.loggedScaleOf(path) ?? scale;
  const options = (loggedScale && loggedScale !== scale && descriptor.inMoney?.(given, loggedScale)) || given;
  const learner = { kind: given.kind, ...(descriptor.resolve?.(options, scale ?? 1, fail) ?? given) };
  descriptor.check?.(learner, market, fail);
  return learner;
}
