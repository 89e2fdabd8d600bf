import type { Step } from '../market/steps.js';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import { decodeText, readBytes } from '../support/text-file.js';
import { grouped, quote } from '../support/text.js';
import { tidy } from '../tables/grid.js';
import { isAmount, isPrice, markOf, readPrice, readWhole, type Fail, type MarkFor } from './numbers.js';

/** An amount and its price, as written. */
type Pair = readonly [string, string];

/** Spaces and commas also stand inside numbers, so the surest separator is tried first. */
const SEPARATORS = [/,?\s*[;\n]\s*|,\s+|\s{2,}|\t/g, /\s/g, /,/g];
/** "48 120" and "5000,70" may each be a step, or one price. */
const STEP_OR_PRICE = /^[\d,]+\s\d+(\.\d+)?$|^(?!\d{1,3},\d{3}$)\d+,\d+$/;
/** How a printed list, and a saved one, say where a step's value comes from. */
const FITTED_MARKS = /\(fitted\)|,(fitted|measured)\b/g;
/** Two numbers are never longer. */
const LONGEST_PAIR = 200;

/** The one way in which `text` is two numbers that `fit`. */
function halves(text: string, fit: (left: string, right: string) => boolean): Pair | undefined {
  for (const separator of text.length <= LONGEST_PAIR ? SEPARATORS : []) {
    const ways = [...text.matchAll(separator)]
      .map(({ index, 0: gap }): Pair => [tidy(text.slice(0, index)), tidy(text.slice(index + gap.length))])
      .filter((way) => fit(...way));
    if (ways.length > 0) return ways.length === 1 ? ways[0] : undefined;
  }
  return undefined;
}

function checkLength(steps: number, fail: Fail): void {
  if (steps > LIMITS.stepsPerList)
    fail(`the list has ${grouped(steps)} steps, over the limit of ${LIMITS.stepsPerList}. Use fewer.`);
}

export function pairsIn(list: string, fail: Fail): Pair[] {
  const refuse = (part: string) =>
    fail(
      `cannot read ${quote(part)} in the price list. Write amount=price for each step, as in "100=20; 5000=70".`,
    );
  const text = list.replace(FITTED_MARKS, '').trim().replace(/[,;]$/, '');
  if (isPrice(text)) return STEP_OR_PRICE.test(text) ? refuse(text) : [['all', text]];
  if (!text.includes('=')) {
    const lines = text.split(/\s*\n\s*/);
    return (lines.length > 1 && !/\d/.test(lines[0]) ? lines.slice(1) : lines).map(
      (line) => halves(line, (amount, price) => isAmount(amount) && isPrice(price)) ?? refuse(line),
    );
  }
  const parts = text.split('=');
  checkLength(parts.length - 1, fail);
  const words = parts.flatMap((part, k) =>
    k === 0 || k === parts.length - 1
      ? tidy(part)
      : (halves(part.trim(), (price, amount) => isPrice(price) && isAmount(amount)) ?? refuse(part)),
  );
  return Array.from({ length: words.length / 2 }, (_, k) => [words[2 * k], words[2 * k + 1]]);
}

/** The steps in order of amount, if they make a list for a market of this size. */
export function checkedSteps(given: readonly Step[], size: number, fail: Fail): Step[] {
  checkLength(given.length, fail);
  const steps = given.toSorted((a, b) => a.upTo - b.upTo);
  for (const [k, { upTo }] of steps.entries()) {
    if (!Number.isInteger(upTo) || upTo < 1)
      fail(`a step ends at ${upTo}. Give it a whole amount of 1 or more.`);
    if (upTo === steps[k - 1]?.upTo) fail(`two steps end at ${grouped(upTo)}. Keep one of them.`);
  }
  const { upTo } = steps[steps.length - 1];
  if (upTo <= size) return steps;
  return fail(
    `a step ends at ${grouped(upTo)}, above the market's size of ${grouped(size)}. Correct it, or pass --size ${upTo}.`,
  );
}

export function readAmount(text: string, size: number, markFor: MarkFor, fail: Fail): number {
  return /^all$/i.test(text) ? size : readWhole('amount', text, markFor, fail);
}

/** A price list as people type it, such as "100=20 5000=70", or as `plan` prints it. It may end below `size`. */
export function readList(text: string, size: number, fail: Fail): Step[] {
  const pairs = pairsIn(text, fail);
  const mark = markOf(pairs.map(([, price]) => price)) ?? '.';
  const steps = pairs.map(([amount, price]) => ({
    upTo: readAmount(amount, size, () => mark, fail),
    price: readPrice(price, () => mark, fail),
  }));
  return checkedSteps(steps, size, fail);
}

/** The same from a file, such as the one that `plan --out list.csv` saves. */
export function readListFile(path: string, size: number): Step[] {
  return readList(decodeText(path, readBytes(path, LIMITS.salesBytes)), size, (problem) => {
    throw new InputError(`${path}: ${problem}`);
  });
}
