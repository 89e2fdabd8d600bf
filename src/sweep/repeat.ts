import { curveOptions } from '../scenario/schema.js';
import type { TimeLimitOptions } from '../run/time-limit.js';
import type { Overrides } from '../scenario/types.js';
import { flagFor, shellWord } from '../support/text.js';

const text = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

function flagsFor(key: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (typeof value === 'boolean') return [value ? flagFor(key) : flagFor(`no-${key}`)];
  if (key === 'set' || key === 'where') {
    const pairs = Object.entries(value as object).flatMap(([name, given]: [string, unknown]) =>
      key === 'set'
        ? `${name}=${JSON.stringify(given)}`
        : [given].flat().map((one) => `${name}=${text(one)}`),
    );
    return pairs.flatMap((pair) => [flagFor(key), pair]);
  }
  if (Array.isArray(value)) return [flagFor(key), value.join(',')];
  if (typeof value !== 'object') return [flagFor(key), text(value)];
  return key === 'weights'
    ? [
        '--weights',
        Object.entries(value as object)
          .map((pair) => pair.join('='))
          .join(','),
      ]
    : ['--set', `${key}=${text(value)}`];
}

/** The `datamarket run` command that gives the same result as these overrides. */
export function repeatCommand(source: string, overrides: Overrides & TimeLimitOptions): string {
  const keys = [
    'learner',
    'rounds',
    'seed',
    'weights',
    'prices',
    'epsilon',
    'effort',
    ...Object.keys(curveOptions),
    'set',
    'timeLimit',
  ];
  const flags = keys.flatMap((key) => flagsFor(key, overrides[key as keyof Overrides]));
  return ['datamarket', 'run', source, ...flags].map(shellWord).join(' ');
}
