import { resolve } from 'node:path';
import { GENERATOR } from '../../agents/buyers/arrivals/generator.js';
import { arrivalKinds } from '../../agents/buyers/arrivals/registry.js';
import { normalised } from '../market/weights.js';
import type { Fail, Path } from '../protocol/descriptors.js';
import type { Weights } from '../protocol/fields.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { PLUG_IN, type AgentSpec } from '../protocol/spec.js';
import { checkFile } from '../support/text-file.js';
import { plural, quote, quoteAll, suggest } from '../support/text.js';
import { fileAt, type Surroundings } from './market.js';
import type { BuyersInput } from './types.js';

/** A scenario's `buyers` as a spec. `rounds` is how many they must supply, and `path` is where they stand. */
export function resolveBuyers(
  input: BuyersInput,
  rounds: number,
  path: Path,
  around: Surroundings & { readonly names: readonly string[] },
): AgentSpec {
  const { names } = around;
  const fail: Fail = (at, message) => around.fail([...path, ...at], message);
  if (typeof input === 'function') return { kind: GENERATOR };
  if (isPlugIn(input)) {
    const { name, reactive = false } = input as { name: string; reactive?: unknown };
    if (typeof reactive !== 'boolean') fail(['reactive'], `expected true or false, got ${quote(reactive)}.`);
    return { kind: PLUG_IN, name, reactive };
  }

  const positions = new Map(names.map((name, type) => [name, type]));

  function position(name: string, at: Path): number {
    return positions.get(name) ?? fail(at, `no type is named ${quote(name)}. ${suggest(name, names)}`);
  }

  function mix(given: Weights | undefined, at: Path): number[] {
    const weights = names.map((): number => (given ? 0 : 1));
    if (Array.isArray(given) && given.length !== names.length) {
      fail(
        at,
        `${plural(given.length, 'weight')} for ${plural(names.length, 'type')}. Give one each for ${quoteAll(names)}.`,
      );
    }
    for (const [key, weight] of Object.entries(given ?? {})) {
      const type = Array.isArray(given) ? Number(key) : position(key.normalize(), [...at, key]);
      weights[type] = weight;
    }
    if (!weights.some((weight) => weight > 0)) fail(at, 'all weights are 0. Make at least one positive.');
    return normalised(weights);
  }

  function file(given: string, at: Path, limit: number): string {
    const found = fileAt(given, [...path, ...at], around);
    checkFile(found, limit);
    return resolve(found);
  }

  const { kind } = input as AgentSpec;
  const resolved = arrivalKinds.get(kind).resolve(input, {
    rounds,
    fail,
    position,
    mix,
    file,
    nested: (buyers, length, at) =>
      resolveBuyers(buyers as unknown as BuyersInput, length, [...path, ...at], around),
  });
  return { kind, ...resolved };
}
