import { InputError, messageOf } from '../../src/support/errors.js';
import type { Arrivals } from '../../src/protocol/agents.js';
import { grouped, plural, quote, suggest } from '../../src/support/text.js';

export function cycle(pattern: readonly number[]): Arrivals {
  let next = 0;
  return () => {
    if (next === pattern.length) next = 0;
    return pattern[next++];
  };
}

/** One process after another. Each is started only when its turn comes. */
export function phases(parts: readonly { rounds: number; start: () => Arrivals }[]): Arrivals {
  let [index, left] = [-1, 0];
  let current: Arrivals;
  return () => {
    while (left === 0) {
      left = parts[++index].rounds;
      current = parts[index].start();
    }
    left--;
    return current();
  };
}

/** Type names from a generator or a file, taken one at a time. `label` says where they come from. */
export function named(open: () => Iterable<unknown>, types: readonly string[], label: string): Arrivals {
  const positions = new Map<unknown, number>(types.map((name, type) => [name, type]));
  let names: Iterator<unknown> | undefined;
  let given = 0;
  return () => {
    let next: IteratorResult<unknown>;
    try {
      next = (names ??= iterate(open(), label)).next();
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new Error(`${label} threw: ${messageOf(error)}`, { cause: error });
    }
    if (next.done) {
      throw new InputError(
        `${label} ended after ${plural(given, 'buyer')}. Give it one for every round, or ask for fewer rounds.`,
      );
    }
    const type = positions.get(next.value);
    given++;
    if (type !== undefined) return type;
    throw new InputError(
      `${label} gave ${quote(next.value)} as buyer ${grouped(given)}, which is no type's name. ` +
        suggest(String(next.value), types),
    );
  };
}

function iterate(names: unknown, label: string): Iterator<unknown> {
  if (typeof names === 'object' && names !== null && Symbol.iterator in names) {
    return (names as Iterable<unknown>)[Symbol.iterator]();
  }
  throw new InputError(
    `${label} returned ${quote(names)}. Write it as "function* () { yield name }", without async.`,
  );
}
