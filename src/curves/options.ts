import { flagsFor } from '../support/flags.js';
import { shellWord } from '../support/text.js';

/** How to read a curves file that does not explain itself. */
export interface CurveOptions {
  /** The sheet of a workbook, by name or by number from 1. Several are read as tables under their names. */
  readonly sheet?: string | number | readonly (string | number)[];
  /** Several, with commas between them, name the types together. */
  readonly typeColumn?: string;
  readonly nColumn?: string;
  /** The score. In a file without a type column, several may be named, and each becomes a type. */
  readonly valueColumn?: string | readonly string[];
  /** Keep only the rows with this value, or one of these values, in each named column. */
  readonly where?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
  /** Columns that only tell repeated measurements apart, or score columns that repeat each other. */
  readonly average?: string | readonly string[];
  /** `keep` makes every name a type, as written. `merge` joins names that differ only in case or punctuation. */
  readonly names?: 'keep' | 'merge';
  /** Multiplies every n: 1e6 for sizes in millions. */
  readonly scaleN?: number;
  /** The scores run from 0 to 100. */
  readonly percent?: boolean;
  /** The scores are error rates: a value is 1 minus its score. */
  readonly errorRate?: boolean;
  /** The worst and the best score, in any unit. They become 0 and 1, and what lies outside is cut off. */
  readonly rescale?: readonly number[];
  /** Subtracted from every value, down to 0: chance accuracy, say. */
  readonly baseline?: number;
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
}

export function listOf<T>(given: T | readonly T[] | undefined): T[] {
  return given === undefined ? [] : ([given].flat() as T[]);
}

/** In the order in which advice gives them. */
export const CURVE_KEYS = [
  'encoding',
  'sheet',
  'decimal',
  'typeColumn',
  'nColumn',
  'valueColumn',
  'where',
  'average',
  'names',
  'scaleN',
  'percent',
  'errorRate',
  'rescale',
  'baseline',
] as const satisfies readonly (keyof CurveOptions)[];

export function flagsOf(options: CurveOptions): string {
  const words = CURVE_KEYS.flatMap((key) => flagsFor(key, options[key]));
  return words.map(shellWord).join(' ');
}
