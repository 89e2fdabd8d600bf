import type { CurveOptions } from '../curves/options.js';
import type { Fail, Path } from '../protocol/descriptors.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { InputError } from '../support/errors.js';
import { flagFor, printable, quote } from '../support/text.js';
import type { Draft } from './load.js';
import { checkParam, learnerKeys } from './params.js';
import { curveOptions } from './schema.js';
import type { Overrides } from './types.js';

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function kindOf(value: unknown): unknown {
  return isMap(value) ? value.kind : value;
}

/** A copy with one value replaced. A bare name on the way, such as `ftpl`, opens into `{ kind: 'ftpl' }`. */
function withValue(target: unknown, keys: readonly string[], value: unknown, flag: string): unknown {
  const [key, ...rest] = keys;
  const next = (current: unknown) => {
    if (rest.length === 0) return value;
    if (key !== 'learner' && (isPlugIn(current) || typeof current === 'function')) {
      throw new InputError(
        `${flag}: ${quote(key)} is code, and has no keys to set. Declare the value in the scenario's params, and use --set params.NAME=VALUE.`,
      );
    }
    return withValue(current, rest, value, flag);
  };
  if (Array.isArray(target)) {
    if (/^\d+$/.test(key) && Number(key) < target.length) {
      return target.with(Number(key), next(target[Number(key)]));
    }
    throw new InputError(
      `${flag}: ${quote(key)} is no position in that list. Use 0 to ${target.length - 1}.`,
    );
  }
  const map = typeof target === 'string' ? { kind: target } : isMap(target) ? target : {};
  const copy = { ...map, [key]: next(Object.hasOwn(map, key) ? map[key] : undefined) };
  // A plug-in may be an instance of a class.
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(map) as object | null);
}

/** A scenario with the overrides in place. */
export class Overridden {
  input: unknown;
  /** The keys that flags have set, latest first. */
  readonly #flags: { readonly keys: readonly string[]; readonly flag: string }[] = [];

  constructor(
    private readonly draft: Draft,
    overrides: Overrides,
  ) {
    this.input = draft.input;
    this.#applyNamed(overrides);
    for (const [path, value] of Object.entries(overrides.set ?? {})) this.#applyPath(path, value);
  }

  /** Blames the flag where one set the field, and otherwise the file. */
  readonly fail: Fail = (path, message) => {
    const flag = this.flagThatSet(path);
    const field = path
      .map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`))
      .join('')
      .slice(1);
    const place = [flag ?? this.draft.locate(path), flag === `--${field}` ? '' : field || 'the scenario'];
    throw new InputError(`${printable(place.filter(Boolean).join(': '))}: ${message}`);
  };

  flagThatSet(path: Path): string | undefined {
    return this.#flags.find(({ keys }) => keys.every((key, k) => key === String(path[k])))?.flag;
  }

  /** The keys directly under `parent` that flags have set, or set something in. */
  keysSetIn(parent: string): string[] {
    const keys = this.#flags.flatMap(({ keys: [first, second] }) => (first === parent && second) || []);
    return [...new Set(keys)].sort();
  }

  get #own(): Record<string, unknown> {
    return isMap(this.input) ? this.input : {};
  }

  #applyNamed(overrides: Overrides): void {
    const { epsilon, weights } = overrides;
    for (const key of ['learner', 'prices'] as const) {
      // Naming the kind that the scenario has already keeps its options.
      if (overrides[key] !== kindOf(this.#own[key])) this.#set([key], overrides[key], flagFor(key));
    }
    if (epsilon !== undefined && (kindOf(this.#own.prices) ?? 'frontier') === 'frontier') {
      throw new InputError(
        '--epsilon applies to a grid, and the prices are "frontier". Add --prices monotone, say.',
      );
    }
    this.#set(['prices', 'epsilon'], epsilon, '--epsilon');
    this.#set(['buyers'], weights && { kind: 'stochastic', weights }, '--weights');
    for (const key of ['rounds', 'seed', 'effort'] as const) this.#set([key], overrides[key], flagFor(key));
    for (const key of Object.keys(curveOptions) as (keyof CurveOptions)[]) {
      this.#set(['market', key], overrides[key], flagFor(key));
    }
  }

  #applyPath(path: string, value: unknown): void {
    const flag = `--set ${path}`;
    const keys = path.split('.');
    const [first, ...rest] = keys;
    const { learner, buyers, params } = this.#own;
    if (first === 'params') {
      const changes = rest.length > 0 ? { [rest.join('.')]: value } : value;
      if (!isMap(changes)) throw new InputError(`${flag}: name a parameter, as in --set params.NAME=VALUE.`);
      for (const [name, given] of Object.entries(changes)) {
        checkParam(params, name, given, flag);
        this.#set(['params', name], given, flag);
      }
      return;
    }
    if (first === 'learner' && rest.length > 0 && isPlugIn(learner)) {
      return this.#set(['learner', ...learnerKeys(learner, rest, value, flag)], value, flag);
    }
    if (first === 'buyers' && rest.length > 0 && buyers === undefined) {
      this.input = { ...this.#own, buyers: 'stochastic' };
    }
    this.#set(keys, value, flag);
  }

  #set(keys: readonly string[], value: unknown, flag: string): void {
    if (value === undefined || !isMap(this.input) || Array.isArray(this.input)) return;
    this.input = withValue(this.input, keys, value, flag);
    this.#flags.unshift({ keys, flag });
  }
}
