import type { ArrivalsDescriptor } from '../../../src/protocol/descriptors.js';
import { Registry } from '../../../src/protocol/registry.js';
import { PLUG_IN, type AgentSpec } from '../../../src/protocol/spec.js';
import * as builtIn from './built-in.js';
import { GENERATOR } from './generator.js';

export type BuiltInArrivals = (typeof builtIn)[keyof typeof builtIn];

export const arrivalKinds = new Registry<ArrivalsDescriptor>('kind of buyers', builtIn);

/** These arrivals, and all that they hold, however deep. */
function everyPart(buyers: AgentSpec): AgentSpec[] {
  const parts = arrivalKinds.find(buyers.kind)?.parts?.(buyers) ?? [];
  return [buyers, ...parts.flatMap(everyPart)];
}

export function filesOf(buyers: AgentSpec): string[] {
  return everyPart(buyers).flatMap((part) => arrivalKinds.find(part.kind)?.files?.(part) ?? []);
}

/** Whether any of them is an author's generator or agent. */
export function hasCode(buyers: AgentSpec): boolean {
  return everyPart(buyers).some(({ kind }) => kind === GENERATOR || kind === PLUG_IN);
}

/** Whether any of them is an author's agent. */
export function hasAgent(buyers: AgentSpec): boolean {
  return everyPart(buyers).some(({ kind }) => kind === PLUG_IN);
}

/** Whether any of them may be a person. Of code and of a log, that is not known before the rounds. */
export function mayHavePersons(buyers: AgentSpec): boolean {
  return (
    hasCode(buyers) ||
    hasPopulation(buyers) ||
    everyPart(buyers).some(({ kind }) => kind === builtIn.log.name)
  );
}

export function hasPopulation(buyers: AgentSpec): boolean {
  return everyPart(buyers).some(({ kind }) => kind === builtIn.population.name);
}

/** Whether who comes may depend on earlier prices. */
export function isReactive(buyers: AgentSpec): boolean {
  return everyPart(buyers).some(({ reactive }) => reactive === true);
}

/** A spec's buyers as a scenario gives them. Undefined if any of them is code. */
export function buyersAsWritten(buyers: AgentSpec, names: readonly string[]): AgentSpec | undefined {
  if (hasCode(buyers)) return undefined;
  const nested = (part: AgentSpec) => buyersAsWritten(part, names);
  return { ...buyers, ...arrivalKinds.get(buyers.kind).asWritten?.(buyers, names, nested) };
}
