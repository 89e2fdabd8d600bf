import type { Arrivals } from '../../../src/protocol/agents.js';
import { blame } from '../../../src/protocol/plug-in.js';
import { InputError } from '../../../src/support/errors.js';
import { grouped, plural, quote, suggest } from '../../../src/support/text.js';

/** Turns the name that `who` gave for its `count`th buyer into her type's position. */
export function positionFinder(
  types: readonly string[],
  who: string,
): (name: unknown, count: number) => number {
  const positions = new Map<unknown, number>(types.map((name, type) => [name, type]));
  return (name, count) => {
    const type = positions.get(name);
    if (type !== undefined) return type;
    throw new InputError(
      `${who} gave ${quote(name)} as buyer ${grouped(count)}, which is no type's name. ` +
        suggest(String(name), types),
    );
  };
}

/** Type names from a generator or a file, taken one at a time. `who` says where they come from. */
export function fromNames(open: () => Iterable<unknown>, types: readonly string[], who: string): Arrivals {
  const positionOf = positionFinder(types, who);
  let names: Iterator<unknown> | undefined;
  let count = 0;
  return () => {
    let next: IteratorResult<unknown>;
    try {
      names ??= iterate(open(), who);
      next = names.next();
    } catch (error) {
      throw error instanceof InputError ? error : blame(who, error);
    }
    if (next.done) {
      throw new InputError(
        `${who} ended after ${plural(count, 'buyer')}. Give it one for every round, or ask for fewer rounds.`,
      );
    }
    count++;
    return positionOf(next.value, count);
  };
}

function iterate(names: unknown, who: string): Iterator<unknown> {
  if (typeof names === 'object' && names !== null && Symbol.iterator in names) {
    return (names as Iterable<unknown>)[Symbol.iterator]();
  }
  throw new InputError(
    `${who} returned ${quote(names)}. Write it as "function* () { yield name }", without async.`,
  );
}
