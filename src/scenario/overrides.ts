import { InputError } from '../support/errors.js';
import { flagFor, printable, quote } from '../support/text.js';
import type { CurveOptions } from '../curves/options.js';
import type { Overrides } from './types.js';
import type { Draft, Path } from './load.js';
import { curveOptions } from './schema.js';
import type { Fail } from './validate.js';

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function kindOf(value: unknown): unknown {
  return isMap(value) ? value.kind : value;
}

/** A copy with one value replaced. A bare name on the way, such as `ftpl`, opens into `{ kind: 'ftpl' }`. */
function withValue(
  target: unknown,
  [key, ...rest]: readonly string[],
  value: unknown,
  flag: string,
): unknown {
  const next = (current: unknown) => (rest.length === 0 ? value : withValue(current, rest, value, flag));
  if (Array.isArray(target)) {
    if (/^\d+$/.test(key) && Number(key) < target.length)
      return target.with(Number(key), next(target[Number(key)]));
    throw new InputError(
      `${flag}: ${quote(key)} is no position in that list. Use 0 to ${target.length - 1}.`,
    );
  }
  const map = typeof target === 'string' ? { kind: target } : isMap(target) ? target : {};
  return { ...map, [key]: next(Object.hasOwn(map, key) ? map[key] : undefined) };
}

/** The scenario with the overrides in place, and a way to fail that blames the flag where one set the field. */
export function applyOverrides(draft: Draft, overrides: Overrides): { input: unknown; fail: Fail } {
  let { input } = draft;
  const flags: [string, string][] = [];
  const set = (path: string, value: unknown, flag: string) => {
    if (value === undefined || !isMap(input) || Array.isArray(input)) return;
    input = withValue(input, path.split('.'), value, flag);
    flags.unshift([path, flag]);
  };
  const own = isMap(input) ? input : {};

  for (const key of ['learner', 'prices'] as const) {
    // Naming the kind that the scenario has already keeps its options.
    if (overrides[key] !== kindOf(own[key])) set(key, overrides[key], flagFor(key));
  }
  if (
    overrides.epsilon !== undefined &&
    (kindOf(overrides.prices ?? own.prices) ?? 'frontier') === 'frontier'
  ) {
    throw new InputError(
      '--epsilon applies to a grid, and the prices are "frontier". Add --prices monotone, say.',
    );
  }
  set('prices.epsilon', overrides.epsilon, '--epsilon');
  set('buyers', overrides.weights && { kind: 'stochastic', weights: overrides.weights }, '--weights');
  for (const key of ['rounds', 'seed', 'effort'] as const) set(key, overrides[key], flagFor(key));
  for (const key of Object.keys(curveOptions) as (keyof CurveOptions)[])
    set(`market.${key}`, overrides[key], flagFor(key));
  for (const [path, value] of Object.entries(overrides.set ?? {})) {
    if (path.startsWith('buyers.') && isMap(input) && input.buyers === undefined)
      input = { ...input, buyers: 'stochastic' };
    set(path, value, `--set ${path}`);
  }

  const fail = (path: Path, message: string): never => {
    const dotted = `${path.map(String).join('.')}.`;
    const flag = flags.find(([prefix]) => dotted.startsWith(`${prefix}.`))?.[1];
    const field = path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .slice(1);
    const place = [flag ?? draft.locate(path), flag === `--${field}` ? '' : field || 'the scenario'];
    throw new InputError(`${printable(place.filter(Boolean).join(': '))}: ${message}`);
  };
  return { input, fail };
}
