import type { BehaviourDescriptor } from '../../../src/protocol/descriptors.js';
import { Registry } from '../../../src/protocol/registry.js';
import * as builtIn from './built-in.js';

export type BuiltInBehaviour = (typeof builtIn)[keyof typeof builtIn];

export const behaviours = new Registry<BehaviourDescriptor>('behaviour', builtIn);
