import { flagFor } from './text.js';

const text = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value));

/** The words on a command line that give an option this value. */
export function flagsFor(key: string, value: unknown): string[] {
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
  return key === 'weights' || key === 'budgets'
    ? [
        flagFor(key),
        Object.entries(value as object)
          .map((pair) => pair.join('='))
          .join(','),
      ]
    : ['--set', `${key}=${text(value)}`];
}
