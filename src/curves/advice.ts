import { averaged } from '../market/valuation.js';
import { flagsFor } from '../support/flags.js';
import { grouped, plural, quote, quoteAll, shellWord } from '../support/text.js';
import { CURVE_KEYS, type CurveOptions } from './options.js';
import { Question } from './question.js';
import type { Reading } from './reading.js';

const MOST_READINGS = 5;
/** Each answer to one question shows only so many ways to go on, which leaves room for the other answers. */
const MOST_PER_CHOICE = 3;
const MOST_QUESTIONS = 6;
const MOST_NAMED = 4;

interface Tried {
  readonly flags: string;
  readonly reading: Reading;
}

export function flagsOf(options: CurveOptions): string {
  return CURVE_KEYS.flatMap((key) => flagsFor(key, options[key]))
    .map(shellWord)
    .join(' ');
}

/** The message for a question: each reading that works, with all its flags. At most `attempts` are tried. */
export function advise(
  question: Question,
  options: CurveOptions,
  read: (options: CurveOptions) => Reading,
  attempts: number,
): string {
  const seen = new Set([flagsOf(options)]);
  const results = new Set<string>();
  /** The first problem that an answer ran into, and that has no answer of its own. */
  let deadEnd: string | undefined;

  function readingsAfter({ choices, message }: Question, before: CurveOptions, depth: number): Tried[] {
    if (choices.length === 0 && depth > 0) deadEnd ??= message;
    const found: Tried[] = [];
    for (const choice of choices) {
      const next = { ...before, ...choice };
      const flags = flagsOf(next);
      if (found.length >= (depth === 0 ? MOST_READINGS : MOST_PER_CHOICE) || seen.size > attempts) break;
      // That scores fall all the same is for the user to say, once that is the question.
      if (seen.has(flags) || (depth > 0 && choice.errorRate === false)) continue;
      seen.add(flags);
      try {
        const reading = read(next);
        const result = JSON.stringify([...reading.curves]);
        if (reading.notes.doubts.length === 0 && !results.has(result)) found.push({ flags, reading });
        results.add(result);
      } catch (error) {
        if (!(error instanceof Question)) throw error;
        if (depth + 1 < MOST_QUESTIONS) found.push(...readingsAfter(error, next, depth + 1));
        if (found.length === 0) deadEnd ??= error.message;
      }
    }
    return found;
  }

  const working = readingsAfter(question, options, 0);
  const heldOut = working.filter(({ reading }) => !reading.isTraining);
  const hasNoCurve = ({ reading }: Tried) =>
    Number([...reading.curves.values()].every((points) => averaged(points).length < 2));
  const tried = (heldOut.length > 0 ? heldOut : working)
    .sort((a, b) => hasNoCurve(a) - hasNoCurve(b))
    .slice(0, MOST_READINGS);
  if (tried.length === 0)
    return deadEnd && deadEnd !== question.message
      ? `${question.message}\nAlso, ${deadEnd}`
      : question.message;
  const lead = tried.length > 1 ? 'These readings work, the likeliest first:' : 'This reading works:';
  return [
    question.message,
    lead,
    ...tried.map(({ flags, reading }) => `  ${flags || '(no options)'}\n      ${outline(reading)}`),
  ].join('\n');
}

/** Enough of a reading for a person to know whether it is hers. */
function outline({ curves }: Reading): string {
  const [[name, measurements]] = curves;
  const points = averaged(measurements);
  const at = ([size, value]: readonly number[]) => `${Number(value.toPrecision(3))} at n = ${grouped(size)}`;
  const span =
    points.length > 1 ? `from ${at(points[0])} to ${at(points[points.length - 1])}` : at(points[0]);
  if (curves.size === 1) return `gives the one type ${quote(name)}, ${span}`;
  return `gives ${plural(curves.size, 'type')} (${quoteAll([...curves.keys()], MOST_NAMED)}), the first ${span}`;
}
