import { resolve } from 'node:path';
import { LIMITS } from '../support/limits.js';
import { normalised } from '../market/weights.js';
import type { BuyersSpec } from '../protocol/spec.js';
import { grouped, plural, quote, quoteAll, suggest } from '../support/text.js';
import type { BuyersInput, Weights } from './types.js';
import type { Path } from './load.js';
import { fileAt, type Surroundings } from './market.js';
import { checkFile } from '../support/text-file.js';

/** `rounds` is how many buyers this process must supply. */
export function resolveBuyers(
  input: BuyersInput,
  rounds: number,
  path: Path,
  around: Surroundings & { readonly names: readonly string[] },
): BuyersSpec {
  const { names, fail } = around;
  const position = (name: string, at: Path) =>
    names.includes(name)
      ? names.indexOf(name)
      : fail(at, `no type is named ${quote(name)}. ${suggest(name, names)}`);

  function mix(given: Weights | undefined, key: string): number[] {
    const weights = names.map(() => (given ? 0 : 1) as number);
    if (Array.isArray(given) && given.length !== names.length) {
      fail(
        [...path, key],
        `${plural(given.length, 'weight')} for ${plural(names.length, 'type')}. Give one each for ${quoteAll(names)}.`,
      );
    }
    for (const [name, weight] of Object.entries(given ?? {})) {
      weights[Array.isArray(given) ? Number(name) : position(name.normalize(), [...path, key, name])] =
        weight;
    }
    if (!weights.some((weight) => weight > 0))
      fail([...path, key], 'all weights are 0. Make at least one positive.');
    return normalised(weights);
  }

  if (typeof input === 'function') return { kind: 'generator' };
  switch (input.kind) {
    case 'stochastic':
      return { kind: 'stochastic', weights: mix(input.weights, 'weights') };
    case 'drift':
      return { kind: 'drift', from: mix(input.from, 'from'), to: mix(input.to, 'to') };
    case 'cycle':
      return {
        kind: 'cycle',
        pattern: input.pattern.map((name, k) => position(name, [...path, 'pattern', k])),
      };
    case 'sequence': {
      const file = fileAt(input.file, [...path, 'file'], around);
      checkFile(file, LIMITS.sequenceBytes);
      return { ...input, file: resolve(file), repeat: input.repeat ?? false };
    }
    case 'phases': {
      // Ends are rounded, not lengths, so that shares which add up to 1 fill the run.
      let [exact, end] = [0, 0];
      const phases = input.phases.map((phase, k) => {
        const at = [...path, 'phases', k];
        if (phase.rounds && phase.share) fail(at, 'give either rounds or share.');
        const span = phase.rounds ?? (phase.share && phase.share * rounds);
        if (!span && k < input.phases.length - 1)
          fail([...at, 'rounds'], 'missing. Only the last phase may leave it out.');
        exact += span ?? Math.max(0, rounds - exact);
        const length = Math.round(exact) - end;
        end += length;
        return { rounds: length, buyers: resolveBuyers(phase.buyers, length, [...at, 'buyers'], around) };
      });
      if (end >= rounds) return { kind: 'phases', phases };
      return fail(
        [...path, 'phases'],
        `they end after round ${grouped(end)} of ${grouped(rounds)}, so round ${grouped(end + 1)} has no buyer. ` +
          "Lengthen them, or leave out the last phase's length.",
      );
    }
  }
}

/** The processes that name buyers themselves, however deep in phases they sit. */
function leavesOf(buyers: BuyersSpec): BuyersSpec[] {
  return buyers.kind === 'phases' ? buyers.phases.flatMap((phase) => leavesOf(phase.buyers)) : [buyers];
}

export function sequenceFiles(buyers: BuyersSpec): string[] {
  return leavesOf(buyers).flatMap((leaf) => (leaf.kind === 'sequence' ? [leaf.file] : []));
}

export function hasGenerator(buyers: BuyersSpec): boolean {
  return leavesOf(buyers).some(({ kind }) => kind === 'generator');
}
