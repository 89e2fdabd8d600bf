import { createHash } from 'node:crypto';
import { basename } from 'node:path';

const HASH_DIGITS = 12;

/** Versions of Node differ in the last digits of `**`, `exp` and `log`, so figures count to seven decimals. */
const UNITS_IN_ONE = 1e7;
/** Prices are often short decimals. Rounding up at a half would let a last digit tip them, so it is done elsewhere. */
const ROUNDING_OFFSET = Math.SQRT1_2;

/** These cover unrounded figures and the machine's paths. */
const CHECKSUM_KEYS = ['sum', 'sha256'];
const PATH_KEYS = ['file', 'log', 'out', 'path'];

/** The hash of a JSON value. It is the same on any machine and version of Node, and for any order of keys. */
export function hashOf(value) {
  return createHash('sha256').update(JSON.stringify(value, portable)).digest('hex').slice(0, HASH_DIGITS);
}

function portable(key, value) {
  if (typeof value === 'number') return Math.floor(value * UNITS_IN_ONE + ROUNDING_OFFSET);
  if (typeof value === 'string') {
    if (CHECKSUM_KEYS.includes(key)) return undefined;
    return PATH_KEYS.includes(key) ? basename(value) : value;
  }
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  const keys = Object.keys(value).sort();
  return Object.fromEntries(keys.map((each) => [each, value[each]]));
}
