import { messageWithLine } from '../process/user-lines.js';
import { InputError } from '../support/errors.js';
import { nearest, quote } from '../support/text.js';
import { warn } from '../support/warn.js';

/** What an author's learner, arrivals and behaviour have in common. */
export interface PlugIn {
  readonly name: string;
  readonly create: (context: never) => unknown;
}

export function isPlugIn<T>(value: T): value is T & PlugIn {
  const { name, create } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof name === 'string' && name !== '' && typeof create === 'function';
}

/** A definition may hold data of its own, so only a key that looks like a missing one of ours is warned of. */
export function warnOfMisspelt<Definition extends object>(
  definer: string,
  definition: Definition,
  keys: readonly string[],
): Definition {
  const missing = keys.filter((key) => !(key in Object(definition)));
  for (const key of Object.keys(Object(definition) as object).filter((each) => !keys.includes(each))) {
    const likely = nearest(key, missing);
    if (likely) warn(`${definer}() ignores ${quote(key)}. Did you mean ${quote(likely)}?`, undefined);
  }
  return definition;
}

/** Names the agent in what went wrong. A broken contract stays bad input, and a throw stays a failure. */
export function blame(who: string, error: unknown, method?: string): Error {
  if (error instanceof InputError) {
    return new InputError(`${who}${method ? `, in ${method}()` : ''}: ${messageWithLine(error)}`);
  }
  return new Error(`${who} threw${method ? ` in ${method}()` : ''}: ${messageWithLine(error)}`, {
    cause: error,
  });
}
