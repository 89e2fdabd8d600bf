import type { Params } from '../protocol/params.js';
import type { PlugIn } from '../protocol/plug-in.js';
import { InputError } from '../support/errors.js';
import { quote, suggest } from '../support/text.js';
import { Program } from './programs/learner.js';
import { params as paramsSchema } from './schema.js';

const NOUNS: Partial<Record<string, string>> = {
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
};

/** The parameters in `value`. A plug-in may keep anything under `params`, and then declares none. */
export function declaredParams(value: unknown): Params | undefined {
  const { data } = paramsSchema.safeParse(value);
  return data && Object.keys(data).length > 0 ? data : undefined;
}

/** Refuses a value for a parameter that is not declared, or whose default has another type. */
export function checkParam(declared: unknown, name: string, value: unknown, flag: string): void {
  const params = declaredParams(declared) ?? {};
  if (!Object.hasOwn(params, name)) throw undeclared(name, Object.keys(params), flag);
  const type = typeof params[name];
  if (typeof value === type && (typeof value !== 'number' || Number.isFinite(value))) return;
  const cure = type === 'string' ? ' Put it in quotes.' : '';
  throw new InputError(`${flag}: expected ${NOUNS[type]}, like its default, got ${quote(value)}.${cure}`);
}

/** The keys that `--set learner.KEYS` reaches in a plug-in: a declared parameter, or else data that it holds. */
export function learnerKeys(
  learner: PlugIn,
  keys: readonly string[],
  value: unknown,
  flag: string,
): string[] {
  const params = declaredParams((learner as { params?: unknown }).params) ?? {};
  const name = (keys[0] === 'params' ? keys.slice(1) : keys).join('.');
  // Only the program knows which parameters it has.
  if (learner instanceof Program) {
    if (declaredParams({ [name]: value })) return ['params', name];
    throw new InputError(`${flag}: expected a number, text, true or false, got ${quote(value)}.`);
  }
  if (Object.hasOwn(params, name)) {
    checkParam(params, name, value, flag);
    return ['params', name];
  }
  const fields = Object.entries(learner)
    .filter(([key, held]) => typeof held !== 'function' && !(key === 'params' && declaredParams(held)))
    .map(([key]) => key);
  if (fields.includes(keys[0])) return [...keys];
  throw undeclared(name, [...Object.keys(params), ...fields.filter((key) => key !== 'name')], flag);
}

function undeclared(name: string, known: readonly string[], flag: string): InputError {
  const cure = known.length > 0 ? suggest(name, known) : 'Declare it first, as in params: { NAME: DEFAULT }.';
  return new InputError(`${flag}: no parameter is named ${quote(name)}. ${cure}`);
}
