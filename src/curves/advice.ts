import { averaged } from '../market/valuation.js';
import { grouped, plural, quote, quoteAll } from '../support/text.js';
import { flagsOf, type CurveOptions } from './options.js';
import { Question, Slip } from './question.js';
import type { Reading } from './reading.js';
import { trendOf } from './trend.js';

const MOST_READINGS = 5;
/** Each answer to one question shows only so many ways to go on, which leaves room for the other answers. */
const MOST_PER_CHOICE = 3;
const MOST_QUESTIONS = 6;
const MOST_NAMED = 4;
const CLEAN_FORM =
  'Save the curves in this form, with values from 0 to 1:\n  type,n,value\n  forest,100,0.62\n  forest,1000,0.81';

interface Tried {
  readonly flags: string;
  readonly reading: Reading;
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
        if (reading.isPlausible() && !results.has(result)) found.push({ flags, reading });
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
  const tried = (heldOut.length > 0 ? heldOut : working)
    .sort((a, b) => doubtOf(a.reading) - doubtOf(b.reading))
    .slice(0, MOST_READINGS);
  if (tried.length === 0) {
    const also = deadEnd && deadEnd !== question.message ? [`Also, ${deadEnd}`] : [];
    return [question.message, ...also, ...(question instanceof Slip ? [] : [CLEAN_FORM])].join('\n');
  }
  const lead = tried.length > 1 ? 'These readings work, the likeliest first:' : 'This reading works:';
  return [
    question.message,
    lead,
    ...tried.map(({ flags, reading }) => `  ${flags || '(no options)'}\n      ${outline(reading)}`),
  ].join('\n');
}

/** 0 if most of the curves rise, 1 if they do not, and 2 if they are only points. */
function doubtOf({ curves }: Reading): number {
  const trends = [...curves.values()]
    .map((points) => trendOf(averaged(points)))
    .filter(({ sizes }) => sizes > 1);
  const rising = trends.filter(({ fall }) => fall < 0);
  return trends.length === 0 ? 2 : Number(rising.length <= trends.length / 2);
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
