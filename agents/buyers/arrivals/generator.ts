import type { Arrivals } from '../../../src/protocol/agents.js';
import type { Adversary, AdversaryContext } from '../../../src/protocol/buyers.js';
import { fromNames } from './names.js';

/** The kind that a spec gives to a generator function. */
export const GENERATOR = 'generator';

export function generatorArrivals(generator: Adversary, context: AdversaryContext): Arrivals {
  const ownContext = { ...context, types: [...context.types] };
  return fromNames(() => generator(ownContext), context.types, 'the buyers generator');
}
