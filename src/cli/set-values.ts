import { InvalidArgumentError } from 'commander';
import { splitList } from '../scenario/label.js';
import { messageOf } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { grouped, quote } from '../support/text.js';
import { loadYaml, withPlainSteps } from '../support/yaml.js';

const RANGE = /^range\s*\((.*)\)$/s;
/** Text such as `mix(1,2)`, which YAML would split at its comma if it stood in a list. */
const TEXT_WITH_PARENTHESES = /^[^'"[{,(]*\(.*,.*\)[^,]*$/s;
const UNCLOSED = /\([^)]*$/;

/** The values that a sweep's `--set` lists. */
export function valuesIn(text: string): unknown[] {
  const parts = splitList(text, 1);
  // Read together, one value can be a YAML alias of another.
  if (!parts.some((part) => RANGE.test(part))) return listed(parts);
  return parts.flatMap((part) => (RANGE.test(part) ? rangeOf(part.replace(RANGE, '$1')) : listed([part])));
}

function listed(parts: readonly string[]): unknown[] {
  const quoted = parts.map((part) => (TEXT_WITH_PARENTHESES.test(part) ? JSON.stringify(part) : part));
  return valueIn(`[${quoted.join()}]`) as unknown[];
}

/** One value, in YAML. */
export function valueIn(text: string): unknown {
  const { parse, parseDocument, visit } = loadYaml();
  let value: unknown;
  try {
    value = parse(withPlainSteps(text), { prettyErrors: false });
  } catch (error) {
    throw new InvalidArgumentError(`Write the value as in a YAML scenario (${messageOf(error)}).`);
  }
  if (!text.includes('(')) return value;
  visit(parseDocument(text), {
    Scalar(_, { type, source = '', range }) {
      const isCutAtComma = text.slice(range?.[1]).trimStart().startsWith(',');
      if (type !== 'PLAIN' || !isCutAtComma || !UNCLOSED.test(source)) return;
      throw new InvalidArgumentError(
        `A comma ends the value ${quote(source)} inside its parentheses. Put such text in quotes; range() works only as a whole value of a sweep.`,
      );
    },
  });
  return value;
}

/** It counts in units of the last decimal place, so that 0.1 and 0.2 make 0.3. */
function rangeOf(text: string): number[] {
  const bounds = text.split(',').map((part) => (part.trim() === '' ? NaN : Number(part.replaceAll('_', ''))));
  if (bounds.length < 2 || bounds.length > 3 || !bounds.every(Number.isFinite)) {
    throw new InvalidArgumentError(
      'Write range(FROM,TO) or range(FROM,TO,STEP), with numbers. If it is text, put it in quotes.',
    );
  }
  const decimals = [...bounds, 1].slice(0, 3).map(asDecimal);
  const unit = Math.min(...decimals.map(({ exponent }) => exponent));
  const [from, to, step] = decimals.map(({ digits, exponent }) => digits * 10n ** BigInt(exponent - unit));
  if ((to - from) * step <= 0n) {
    throw new InvalidArgumentError(
      'That range has no values. TO is left out, and STEP, which is 1 by default, must lead from FROM towards it.',
    );
  }
  const count = (to - from - (step > 0n ? 1n : -1n)) / step + 1n;
  if (count > LIMITS.sweepRuns) {
    throw new InvalidArgumentError(
      `That range has ${grouped(count)} values, and a sweep's limit is ${grouped(LIMITS.sweepRuns)} runs. Take a larger STEP.`,
    );
  }
  return Array.from({ length: Number(count) }, (_, k) => Number(`${from + BigInt(k) * step}e${unit}`));
}

/** The shortest decimal that gives this number, as digits times a power of ten. */
function asDecimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}
