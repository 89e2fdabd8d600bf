import { bestBy } from '../market/weights.js';
import { beside, COMPARABLE, lastDigitOf, levelOf, type Named } from './summaries.js';
import { isMeasure, labelOf, mentionsComparison } from './words.js';

// A score is not constant, not in proportion to n, and not the difference or the ratio of two others.

/** Among more columns than this, some would be related by chance. */
const MOST_COMPARED = 32;
/** Fewer sizes prove no relation. */
const LEAST_SIZES = 3;
/** How far a rounded number may be off, as a share. */
const ROUNDING = 0.02;
/** A mean of ratios is only near the ratio of the means, which will do if the name agrees. */
const NAMED_SLACK = 0.1;
/** A range of this many last digits makes an exact match no accident. */
const TELLING_DIGITS = 50;
/** A constant below this share of the other scores is no model that only guesses. */
const LOWEST_GUESS = 0.1;
/** Of two columns that each follow from the other, the one between the rest must be this much odder. */
const BETWEEN_FACTOR = 3;
const COMPARISONS = [
  (a: number, b: number) => a - b,
  (a: number, b: number) => a / b,
  (a: number, b: number) => a / b - 1,
];

/** Those that may be scores. One whose header is only a metric always may, and so may a lone one. */
export function withoutByProducts<Item extends Named>(items: readonly Item[]): readonly Item[] {
  if (items.length < 2 || items.length > MOST_COMPARED) return items;
  const without = (among: readonly Item[], test: (item: Item, among: readonly Item[]) => boolean) =>
    among.filter((item) => isMeasure(labelOf(item.name)) || !test(item, among));
  const kept = without(without(without(items, followsSize), isSetting), isComparison);
  return kept.length > 0 ? kept : items;
}

function followsSize({ means }: Named): boolean {
  const [size, last] = means().at(-1) ?? [0, 0];
  const slack = Math.min(lastDigitOf(means()) / 2, ROUNDING * last);
  const fits = means().every(([n, value]) => Math.abs(value - (last * n) / size) <= slack + ROUNDING * value);
  // A share of the data ends at the whole, which shows it at fewer sizes.
  return last > 0 && fits && means().length >= (last === 1 ? 2 : LEAST_SIZES);
}

const isConstant = ({ means }: Named) =>
  means().length > 1 && means().every(([, value]) => value === means()[0][1]);

/** A constant stays only among models, and on their scale, where it may be one that always guesses. */
function isSetting(item: Named, items: readonly Named[]): boolean {
  const others = items.filter((other) => other !== item && !isConstant(other));
  if (!isConstant(item) || others.length === 0) return false;
  const level = levelOf(item.means());
  const fits = (other: number) => level >= LOWEST_GUESS * other && level <= (other > 1 ? 100 : 1);
  return (
    others.some(({ name }) => isMeasure(labelOf(name))) || !others.some(({ means }) => fits(levelOf(means())))
  );
}

function isComparison(item: Named, items: readonly Named[]): boolean {
  const others = items.filter((other) => other !== item);
  return others.some((a) =>
    others.some((b) => a !== b && compares(item, a, b) && isOddOneOut(item, a, b, items)),
  );
}

/** If `item` is `a` less `b`, then `b` is `a` less `item` too. The derived one is the less like `a`. */
function isOddOneOut(item: Named, a: Named, b: Named, items: readonly Named[]): boolean {
  const distance = (own: Named) => Math.exp(Math.abs(Math.log(levelOf(own.means()) / levelOf(a.means()))));
  if (mentionsComparison(item.name) !== mentionsComparison(b.name)) return mentionsComparison(item.name);
  // Models with scores of one order are often related by chance, unless many digits agree.
  const scores = item.means().map(([, score]) => score);
  const isPeer =
    distance(item) < 1 / COMPARABLE && (levelOf(a.means()) > 1 || scores.every((score) => score <= 1));
  const digits = (bestBy(scores, Number) - bestBy(scores, (score) => -score)) / lastDigitOf(item.means());
  if (isPeer && digits < TELLING_DIGITS) return false;
  const at = items.indexOf(item);
  const atA = items.indexOf(a);
  const atB = items.indexOf(b);
  const weight = (place: number, other: number) => ((place - atA) * (place - other) < 0 ? 1 : BETWEEN_FACTOR);
  return distance(item) * weight(at, atB) > distance(b) * weight(atB, at);
}

function compares(item: Named, a: Named, b: Named): boolean {
  const rows = beside(item, [a, b]);
  const isNamed = mentionsComparison(item.name);
  const digit = lastDigitOf(item.means());
  // It may have been worked out before `a` and `b` were rounded.
  const hidden = lastDigitOf(a.means()) > digit ? lastDigitOf(a.means()) : 0;
  const holds = (result: (a: number, b: number) => number) =>
    rows.every(([own, [x, y]]) => {
      const rounding = digit + Math.abs(result(x + hidden, y) - result(x, y));
      const slack = Math.min(rounding * (1 + ROUNDING), ROUNDING * Math.max(x, Math.abs(own)));
      return Math.abs(own - result(x, y)) <= slack + (isNamed ? NAMED_SLACK * Math.abs(own) : 0);
    });
  const isTelling = rows.length >= LEAST_SIZES || isNamed;
  return isTelling && COMPARISONS.some((compare) => holds(compare) || holds((x, y) => 100 * compare(x, y)));
}
