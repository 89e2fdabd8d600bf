import { Person, type Arrivals } from '../../../src/protocol/agents.js';
import type { Id } from '../../../src/protocol/messages.js';
import { blame } from '../../../src/protocol/plug-in.js';
import { InputError } from '../../../src/support/errors.js';
import { LIMITS } from '../../../src/support/limits.js';
import { grouped, plural, quote, suggest } from '../../../src/support/text.js';

/** Turns what `who` gave for its `count`th buyer into her type's position, or into a person. */
export function buyerFinder(
  types: readonly string[],
  who: string,
): (given: unknown, count: number) => number | Person {
  const positions = new Map<unknown, number>(types.map((name, type) => [name, type]));
  function positionOf(name: unknown, count: number): number {
    const type = positions.get(name);
    if (type !== undefined) return type;
    throw new InputError(
      `${who} gave ${quote(name)} as buyer ${grouped(count)}, which is no type's name. ` +
        suggest(String(name), types),
    );
  }
  return (given, count) => {
    if (typeof given !== 'object' || given === null || !('type' in given)) return positionOf(given, count);
    const { type, id } = given as { type: unknown; id?: unknown };
    if (isId(id)) return new Person(positionOf(type, count), id);
    throw new InputError(
      `${who} gave buyer ${grouped(count)} the id ${quote(id)}. Answer { type, id } with a whole number, or with text of up to ${LIMITS.nameLength} characters.`,
    );
  };
}

function isId(id: unknown): id is Id {
  if (typeof id === 'string') return id !== '' && id.length <= LIMITS.nameLength;
  // JSON cannot carry -0.
  return Number.isSafeInteger(id) && !Object.is(id, -0);
}

/** Type names from a generator or a file, taken one at a time. `who` says where they come from. */
export function fromNames(open: () => Iterable<unknown>, types: readonly string[], who: string): Arrivals {
  const buyerOf = buyerFinder(types, who);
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
    return buyerOf(next.value, count);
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
