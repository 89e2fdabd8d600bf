import { messageWithLine } from '../process/user-lines.js';
import { InputError } from '../support/errors.js';

/** What an author's learner, arrivals and behaviour have in common. */
export interface PlugIn {
  readonly name: string;
  readonly create: (context: never) => unknown;
}

export function isPlugIn<T>(value: T): value is T & PlugIn {
  const { name, create } = (value ?? {}) as Partial<Record<string, unknown>>;
  return typeof name === 'string' && name !== '' && typeof create === 'function';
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
