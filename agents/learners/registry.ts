import type { LearnerDescriptor, ReferenceDescriptor } from '../../src/protocol/descriptors.js';
import { Registry } from '../../src/protocol/registry.js';
import type { AgentSpec } from '../../src/protocol/spec.js';
import * as builtIn from './built-in.js';

export type BuiltInLearner = (typeof builtIn)[keyof typeof builtIn];

export const learners = new Registry<LearnerDescriptor | ReferenceDescriptor>('learner', builtIn);

/** Whether this seller is told in advance who will come. */
export function foresees({ kind }: AgentSpec): boolean {
  const descriptor = learners.find(kind);
  return descriptor !== undefined && 'foresees' in descriptor && descriptor.foresees === true;
}
