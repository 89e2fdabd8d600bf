import { CURVE_KEYS } from '../curves/options.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import type { Overrides } from '../scenario/types.js';
import { flagsFor } from '../support/flags.js';
import { shellWord } from '../support/text.js';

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
    'margin',
    'tiers',
    'size',
    'extend',
    'currency',
    'budgets',
    ...CURVE_KEYS,
    'set',
    'timeLimit',
  ];
  const flags = keys.flatMap((key) => flagsFor(key, overrides[key as keyof Overrides]));
  return ['datamarket', 'run', source, ...flags].map(shellWord).join(' ');
}
