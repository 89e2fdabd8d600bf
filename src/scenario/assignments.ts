import { isDeepStrictEqual } from 'node:util';
import { CURVE_KEYS } from '../curves/options.js';
import { InputError } from '../support/errors.js';
import { flagFor, printable, quote } from '../support/text.js';
import { loadYaml, withPlainSteps } from '../support/yaml.js';
import { splitLabel } from './label.js';
import type { Overrides } from './types.js';

/** One value that a flag gives to a key of the scenario. */
export interface Assignment {
  readonly keys: readonly string[];
  readonly value: unknown;
  readonly flag: string;
}

/** A path into a map by name. Names may hold dots, so all that follows is the name. */
const BY_NAME =
  /^((?:market|(?:rivals\.\d+\.)?beliefs)\.(?:budgets|where)|buyers(?:\.phases\.\d+\.buyers)*\.(?:weights|from|to))\.(.+)$/s;

function keysOf(path: string): string[] {
  const [, map, name] = BY_NAME.exec(path) ?? [];
  return map ? [...map.split('.'), name] : path.split('.');
}

/** The parameters in a learner's label, with their values read as in YAML. */
export function labelParams(text: unknown, place: string): [string, unknown][] {
  return (splitLabel(text)?.params ?? []).map((param) => {
    const [, name, value] = /^([^=\s]+)\s*=(.+)$/s.exec(param) ?? [];
    try {
      if (name)
        return [name, loadYaml().parse(withPlainSteps(value), { prettyErrors: false, logLevel: 'error' })];
    } catch {
      // The message below fits this too.
    }
    throw new InputError(
      `${place}: cannot read ${quote(param)}. Write each parameter as in tracking(window=50).`,
    );
  });
}

/** All that the overrides set, in an order in which none undoes another. */
export function assignmentsOf(overrides: Overrides, label?: string): Assignment[] {
  const { weights, epsilon, budgets = {}, set = {} } = overrides;
  const plainKeys = ['learner', 'prices', 'rounds', 'seed', 'effort', 'margin', 'tiers'] as const;
  const inMarket = (key: keyof Overrides) => ({
    keys: ['market', key],
    value: overrides[key],
    flag: flagFor(key),
  });
  const all: Assignment[] = [
    ...plainKeys.map((key) => ({ keys: [key], value: overrides[key], flag: flagFor(key) })),
    ...labelParams(label, '--learner').map(([name, value]) => ({
      keys: ['learner', ...name.split('.')],
      value,
      flag: `--learner ${label}`,
    })),
    { keys: ['buyers'], value: weights && { kind: 'stochastic', weights }, flag: '--weights' },
    { keys: ['prices', 'epsilon'], value: epsilon, flag: '--epsilon' },
    ...(['size', 'extend', 'currency'] as const).map(inMarket),
    ...Object.entries(budgets).map(([name, value]) => ({
      keys: ['market', 'budgets', name],
      value,
      flag: '--budgets',
    })),
    ...CURVE_KEYS.map(inMarket),
    ...Object.entries(set).map(([path, value]) => ({ keys: keysOf(path), value, flag: `--set ${path}` })),
  ].filter(({ value }) => value !== undefined);
  refuseConflicts(all);
  return all.sort((a, b) => turnOf(a) - turnOf(b));
}

/** A whole comes before its parts, and a kind before its options. The default learner depends on the buyers. */
function turnOf({ keys }: Assignment): number {
  return 2 * keys.length - Number(keys.at(-1) === 'kind') + (keys[0] === 'learner' ? 0.5 : 0);
}

function refuseConflicts(assignments: readonly Assignment[]): void {
  const byPath = new Map<string, Assignment>();
  for (const assignment of assignments) {
    const path = assignment.keys.join('.');
    const earlier = byPath.get(path);
    const isKindSpelledOut = earlier?.value === (assignment.value as { kind?: unknown } | null)?.kind;
    if (earlier && !isKindSpelledOut && !isDeepStrictEqual(earlier.value, assignment.value)) {
      const who =
        earlier.flag === assignment.flag
          ? `${earlier.flag} gives`
          : `${earlier.flag} and ${assignment.flag} give`;
      throw new InputError(printable(`${who} ${path} different values. Drop one.`));
    }
    byPath.set(path, assignment);
  }
}
