import { isFile } from '../support/files.js';
import type { Source } from './types.js';

/** Five with a fixed mix, and five in which it changes. All their values are near 1. */
export const SUITE_SCENARIOS = [
  ...['three-tiers', 'digits', 'trap', 'hard-ladder', 'easy-ladder'],
  ...['flip', 'drift', 'silent-swap', 'short-seasons', 'doubling'],
];

/** Bundled scenarios for comparing learners. The second suite has wide budgets, rare types, small values and short horizons. */
export const SUITES: ReadonlyMap<Source, readonly string[]> = new Map([
  ['suite', SUITE_SCENARIOS],
  [
    'wide-suite',
    ['hundredfold', 'rare-rich', 'absent-rich', 'pennies', 'small-swap', 'first-hundred', 'short-rush'],
  ],
]);

/** A file of that name comes first, as it does before any bundled scenario. */
export function expandSuite(source: Source): readonly Source[] {
  const suite = SUITES.get(source);
  return suite && !isFile(source as string) ? suite : [source];
}
