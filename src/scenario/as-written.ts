import { learners } from '../../agents/learners/registry.js';
import { nameOf, PLUG_IN, type AgentSpec } from '../protocol/spec.js';
import { withParams } from './label.js';

/** What a scenario must say to get the built-in learner of this spec. Undefined for a plug-in. */
export function learnerAsWritten(learner: AgentSpec): AgentSpec | undefined {
  const descriptor = learners.find(learner.kind);
  return descriptor && { ...learner, ...descriptor.asWritten?.(learner) };
}

/** A label with all of a learner's options, or all of a plug-in's parameters. With a scale, its prices are money. */
export function spelledLearner(learner: AgentSpec, scale?: number): string {
  const inMoney = scale === undefined ? undefined : learners.find(learner.kind)?.inMoney?.(learner, scale);
  const options = Object.fromEntries(
    Object.entries(inMoney ?? learnerAsWritten(learner) ?? {}).filter(([key]) => key !== 'kind'),
  );
  return withParams(nameOf(learner), learner.kind === PLUG_IN ? (learner.params ?? {}) : options);
}
