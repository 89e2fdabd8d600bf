import type { Fail, Path } from '../protocol/descriptors.js';
import type { LearnerDefinition } from '../protocol/learner.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { isSteady } from '../protocol/spec.js';
import { InputError } from '../support/errors.js';
import { printable, quote } from '../support/text.js';
import { assignmentsOf, labelParams, type Assignment } from './assignments.js';
import { splitLabel } from './label.js';
import type { Draft } from './draft.js';
import { checkParam, learnerKeys } from './params.js';
import type { Overrides } from './types.js';

const DEFAULT_KINDS: Partial<Record<string, string>> = {
  buyers: 'stochastic',
  behaviour: 'rational',
  prices: 'frontier',
};

/** As in rivals.0.learner. */
const RIVAL_LEARNER_DEPTH = 3;

const KEYS_OF_DEFAULTS = ['prices.kind', 'prices.grow', 'behaviour.kind'];

/** What to say to someone who sets any other key of these defaults. */
const NEEDS_ANOTHER_KIND: Partial<Record<string, string>> = {
  'prices frontier': 'applies to a grid, and the prices are "frontier". Add --prices monotone, say.',
  'behaviour rational': 'does not apply to rational buyers. Add --set behaviour=noisy, say.',
};

const isMap = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null;

function kindOf(value: unknown): string | undefined {
  const kind = isMap(value) ? value.kind : value;
  return typeof kind === 'string' ? kind : undefined;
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
  /** The text that named the learner with its parameters, if one did. */
  readonly label: string | undefined;
  /** The options that the learner has from the scenario, although --learner named it without any. */
  keptOptions: string[] = [];
  /** What has been set, latest first. */
  readonly #applied: Assignment[] = [];

  constructor(
    private readonly draft: Draft,
    overrides: Overrides,
    plugIn?: LearnerDefinition,
  ) {
    this.input = draft.input;
    if (!isMap(this.input) || Array.isArray(this.input)) return;
    // A text with parameters names a whole learner, so it has no options in common with the logged one.
    const isOther = overrides.learner !== undefined && (draft.logged?.label ?? splitLabel(overrides.learner));
    if (draft.logged && isOther) this.input = { ...this.#own, learner: undefined };
    const written = this.#own.learner;
    const kind = splitLabel(written)?.learner;
    if (kind) {
      const options = Object.fromEntries(labelParams(written, draft.locate(['learner']) || 'learner'));
      this.input = { ...this.#own, learner: { ...options, kind } };
    }
    const named = splitLabel(overrides.learner);
    const label = named && (overrides.learner as string);
    const learner = plugIn ?? named?.learner ?? overrides.learner;
    this.#readRivalsLabels();
    for (const assignment of assignmentsOf({ ...overrides, learner }, label)) {
      this.#apply(assignment);
      this.#readRivalsLabels();
    }
    const isAsWritten = written !== undefined && !this.#applied.some(({ keys }) => keys[0] === 'learner');
    this.label = label ?? (isAsWritten ? (kind ? (written as string) : draft.logged?.label) : undefined);
    if (isAsWritten && !this.label && learner !== undefined && isMap(written))
      this.keptOptions = Object.keys(written).filter((key) => key !== 'kind');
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

  readonly flagThatSet = (path: Path): string | undefined =>
    this.#applied.find(({ keys }) => keys.every((key, k) => key === String(path[k])))?.flag;

  /** What a price of 1 was in money, if the options of the learner at this path are those of a log. */
  loggedScaleOf(path: Path): number | undefined {
    const isSet = this.flagThatSet(path) !== undefined || this.keysSetIn(path).length > 0;
    return isSet ? undefined : this.draft.logged?.scale;
  }

  /** The keys directly under `parent` that flags have set, or set something in. */
  keysSetIn(parent: Path): string[] {
    const isInside = (keys: readonly string[]) => parent.every((key, k) => String(key) === keys[k]);
    const found = this.#applied.flatMap(({ keys }) => (isInside(keys) && keys.at(parent.length)) || []);
    return [...new Set(found)].sort();
  }

  /** A rival's learner may be named with its parameters too, in the file or by a flag. */
  #readRivalsLabels(): void {
    const { rivals } = this.#own;
    if (!Array.isArray(rivals)) return;
    const read = rivals.map((rival: unknown, k) => {
      const kind = isMap(rival) && splitLabel(rival.learner)?.learner;
      if (!kind) return rival;
      const place = this.draft.locate(['rivals', k, 'learner']) || 'rivals';
      return { ...rival, learner: { ...Object.fromEntries(labelParams(rival.learner, place)), kind } };
    });
    this.input = { ...this.#own, rivals: read };
  }

  get #own(): Record<string, unknown> {
    return this.input as Record<string, unknown>;
  }

  #apply({ keys, value, flag }: Assignment): void {
    const [first, ...rest] = keys;
    const current = this.#own[first];
    if (first === 'params')
      return this.#setParams(rest.length > 0 ? { [rest.join('.')]: value } : value, flag);
    if (rest.length === 0) {
      // Naming the kind that the scenario has already keeps its options.
      const isSameKind = (flag === '--learner' || flag === '--prices') && value === kindOf(current);
      return isSameKind ? undefined : this.#set({ keys, value, flag });
    }
    const owner = keys.slice(0, first === 'rivals' ? RIVAL_LEARNER_DEPTH : 1);
    const learner = owner.reduce<unknown>((map, key) => (isMap(map) ? map[key] : undefined), this.#own);
    if (owner.at(-1) === 'learner' && keys.length > owner.length && isPlugIn(learner)) {
      const inner = learnerKeys(learner, keys.slice(owner.length), value, flag);
      return this.#set({ keys: [...owner, ...inner], value, flag });
    }
    // "none" is no kind with options, and gives way to whatever is set in it.
    if (first === 'beliefs' && current === 'none') this.input = { ...this.#own, beliefs: {} };
    const kind = current === undefined ? this.#defaultKind(first) : kindOf(current);
    const needed = KEYS_OF_DEFAULTS.includes(`${first}.${rest[0]}`)
      ? undefined
      : NEEDS_ANOTHER_KIND[`${first} ${kind}`];
    if (needed) throw new InputError(`${flag} ${needed}`);
    if (current === undefined && kind !== undefined) this.input = { ...this.#own, [first]: kind };
    this.#set({ keys, value, flag });
  }

  /** What a scenario that leaves this key out has. */
  #defaultKind(key: string): string | undefined {
    const buyers = this.#own.buyers ?? 'stochastic';
    if (key === 'learner') return defaultLearner({ ...this.#own, buyers: kindOf(buyers) });
    return DEFAULT_KINDS[key];
  }

  #setParams(changes: unknown, flag: string): void {
    if (!isMap(changes)) throw new InputError(`${flag}: name a parameter, as in --set params.NAME=VALUE.`);
    for (const [name, value] of Object.entries(changes)) {
      checkParam(this.#own.params, name, value, flag);
      this.#set({ keys: ['params', name], value, flag });
    }
  }

  #set(assignment: Assignment): void {
    this.input = withValue(this.input, assignment.keys, assignment.value, assignment.flag);
    this.#applied.unshift(assignment);
  }
}

/** `buyers` is their kind. */
export function defaultLearner({
  buyers,
  behaviour,
  beliefs,
  rivals,
}: Partial<Record<'buyers' | 'behaviour' | 'beliefs' | 'rivals', unknown>>) {
  if (beliefs === 'none') return 'explore';
  if (Array.isArray(rivals) && rivals.length > 0) return 'reply';
  if (kindOf(behaviour) === 'varied' && !isPlugIn(behaviour)) return 'bayes';
  return isSteady(buyers) ? 'ucb' : 'hedge';
}
