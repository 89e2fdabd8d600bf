import type { Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';
import { MOST_COMPARED, spread, trendOf } from './trend.js';
import { isMeasure, labelsOf, rankOf, type Label } from './words.js';

// Columns and named rows alike may sum up others. A name raises the suspicion, and the numbers decide.

/** A spread is seldom this share of its scores, and a curve is seldom less. */
export const COMPARABLE = 0.4;
/** A time that grows with the data starts far below where it ends, and a score at this share of it or more. */
const SCORE_LIKE_START = 0.25;
/** Two decimals of rounding in an average and in its parts, as a share of the scale. */
const ROUNDING = 0.011;
/** A mean that has no such name must hold at this many sizes, among scores this many last digits apart. */
const LEAST_TELLING_SIZES = 3;
const TELLING_UNITS = 10;
const MOST_DIGITS = 6;
/** A bound lies within this share of its score. */
const NEAR = 0.15;
/** Words that are also plain names of buyers or of models. */
const WEAK_BOUNDS = ['low', 'high', 'lower', 'upper', 'lo', 'hi', 'best', 'worst'];
/** Words for an average whose weights we cannot know. */
const WEIGHTED = ['weighted', 'macro', 'micro', 'overall', 'total'];

export interface Named {
  readonly name: string;
  /** The mean score at each size, in order. */
  readonly means: () => readonly Point[];
}

interface Suspect extends Named {
  readonly label: Label;
}

export const levelOf = (points: readonly Point[]) =>
  sum(points.map(([, value]) => Math.abs(value))) / (points.length || 1);
const isPlain = ({ statistic, isCost }: Label) =>
  !isCost && (statistic === undefined || statistic === 'mean' || statistic === 'median');

/** Those that are spreads, bounds, averages or costs of the others, and so no curves of their own. */
export function summariesAmong<Item extends Named>(items: readonly Item[], areRows = false): Item[] {
  const labels = labelsOf(items.map(({ name }) => name));
  const all = items.map((item, k) => ({ ...item, item, label: labels[k] }));
  const plain = all.filter(({ label }) => isPlain(label));
  const firstByBase = new Map(plain.toReversed().map((each) => [each.label.base, each]));
  // A bare "mean" is the score itself, unless it stands beside models.
  const hasModels = labels.some(({ base }) => base !== '');
  const generic = plain.find(
    ({ label }) => isMeasure(label) || (label.base === '' && label.statistic !== undefined && !hasModels),
  );
  const kinds = new Set(all.map(({ label }) => `${label.base}\n${label.statistic}`));

  function isSummary(suspect: Suspect): boolean {
    const { base, statistic, isCost, words } = suspect.label;
    if (isPlain(suspect.label)) return statistic === 'median' && kinds.has(`${base}\nmean`);
    const sibling = base === '' ? generic : firstByBase.get(base);
    const reference = sibling ?? plain.at(0);
    if (!reference) return false;
    if (isCost && (generic !== undefined || (base === '' && !areRows))) return true;
    if (isCost) return !looksLikeScores(suspect, reference, sibling !== undefined, true);
    if (statistic === 'spread')
      return (
        (base === '' && generic !== undefined) || !looksLikeScores(suspect, reference, sibling !== undefined)
      );
    const isWeak = words.some((word) => WEAK_BOUNDS.includes(word)) && !words.includes('ci');
    // Buyers called "low", "average" and "high" lie farther apart than a score and its bounds.
    if (isWeak && base === '' && generic && !isMeasure(generic.label) && !isNear(suspect, generic))
      return false;
    if (base === '' && generic !== undefined && kinds.has(`\nlow`) === kinds.has(`\nhigh`)) return true;
    const hasBoth = kinds.has(`${base}\nlow`) && kinds.has(`${base}\nhigh`);
    if (sibling) return (!isWeak || hasBoth || base === '') && isBound(suspect, [sibling]);
    return base === '' && suspect.label.metric === '' && !isWeak && isBound(suspect, plain);
  }
  const summaries = new Set(all.filter(isSummary));
  const curves = all.filter((each) => !summaries.has(each) && each.label.base !== '');
  function isMean(suspect: Suspect): boolean {
    const { statistic, base, split } = suspect.label;
    if (suspect === curves.at(-1)) return isExactMean(suspect, curves.slice(0, -1));
    if (!isPlain(suspect.label) || statistic === undefined || base !== '') return false;
    const parts = curves.filter(({ label }) => label.split === split);
    return parts.length > 0 && isAverage(suspect, parts);
  }
  return all.filter((each) => summaries.has(each) || isMean(each)).map(({ item }) => item);
}

function looksLikeScores(suspect: Suspect, reference: Named, hasSibling: boolean, isCost = false): boolean {
  const own = suspect.means();
  const other = reference.means();
  if (own.length === 0) return false;
  const top = other.every(([, value]) => value <= 1) ? 1 : 100;
  const isComparable = levelOf(own) >= COMPARABLE * levelOf(other);
  const { fall } = trendOf(own);
  const rises = fall < 0 && (!isCost || own[0][1] >= SCORE_LIKE_START * own[own.length - 1][1]);
  if (own.some(([, value]) => value > top) && levelOf(other) <= top) return false;
  if (hasSibling) return rises && isComparable;
  const goesAlong = isComparable && (fall <= 0 || trendOf(other).fall > 0 || suspect.label.base !== '');
  return (goesAlong && (!isCost || rises || fall >= 0)) || (rises && suspect.label.base !== '');
}

/** At each size that is compared, its score and the others' there. */
export function beside(suspect: Named, others: readonly Named[]): [own: number, others: number[]][] {
  const compared = spread(suspect.means(), MOST_COMPARED);
  const sizes = new Set(compared.map(([n]) => n));
  const maps = others.map((other) => new Map(other.means().filter(([n]) => sizes.has(n))));
  return compared.map(([n, value]) => [value, maps.flatMap((map) => map.get(n) ?? [])]);
}

function isNear(suspect: Named, other: Named): boolean {
  return Math.abs(levelOf(suspect.means()) - levelOf(other.means())) <= NEAR * levelOf(other.means());
}

function isBound(suspect: Suspect, others: readonly Named[]): boolean {
  const sign = suspect.label.statistic === 'low' ? -1 : 1;
  return beside(suspect, others).every(([own, rest]) => rest.every((value) => sign * (own - value) >= 0));
}

function isAverage(suspect: Suspect, others: readonly Named[]): boolean {
  const isWeighted = suspect.label.words.some((word) => WEIGHTED.includes(word));
  return beside(suspect, others).every(([own, rest]) => {
    const sorted = rest.toSorted((a, b) => a - b);
    const slack = ROUNDING * Math.max(1, Math.abs(own));
    if (isWeighted) return own >= sorted[0] - slack && own <= sorted[sorted.length - 1] + slack;
    const median = (sorted[sorted.length >> 1] + sorted[(sorted.length - 1) >> 1]) / 2;
    return Math.abs(own - (suspect.label.statistic === 'median' ? median : sum(rest) / rest.length)) <= slack;
  });
}

/** Whether a curve is the mean of the others to its last digit, at so many sizes that it is no accident. */
function isExactMean(suspect: Named, others: readonly Named[]): boolean {
  if (others.length < 2 || suspect.means().length < LEAST_TELLING_SIZES) return false;
  const unit = lastDigitOf(suspect.means());
  return beside(suspect, others).every(([own, rest]) => {
    const areApart = Math.max(...rest) - Math.min(...rest) > TELLING_UNITS * unit;
    return rest.length === others.length && areApart && Math.abs(own - sum(rest) / rest.length) <= unit;
  });
}

/** What the last digit of these scores is worth. */
export function lastDigitOf(points: readonly Point[]): number {
  const decimalsOf = (score: number) =>
    `${Number(score.toPrecision(MOST_DIGITS))}`.split('.')[1]?.length ?? 0;
  return 10 ** -points.reduce((most, [, score]) => Math.max(most, decimalsOf(score)), 0);
}

/**
 * If some names are one model under different splits or metrics, as "oak_train" and "oak_test" are: the names
 * of each split and metric, the likeliest first.
 */
export function variantsAmong(names: readonly string[]): string[][] | undefined {
  const labels = labelsOf(names);
  const variantOf = ({ split, metric }: Label) => `${split ?? ''} ${metric}`.trim();
  const byBase = new Map<string, Set<string>>();
  for (const label of labels) {
    if (variantOf(label) !== '')
      byBase.set(label.base, (byBase.get(label.base) ?? new Set<string>()).add(variantOf(label)));
  }
  // "oak" beside "oak_train" is the other split.
  for (const { base, split, metric } of labels) {
    if (split === undefined && metric === '' && byBase.get(base)?.has('train')) byBase.get(base)?.add('');
  }
  const mixed = [...byBase.values()].filter(({ size }) => size > 1);
  if (mixed.length === 0) return undefined;
  const variants = [...new Set(mixed.flatMap((each) => [...each]))].sort((a, b) => rankOf(a) - rankOf(b));
  const isSettled = ({ base }: Label) => (byBase.get(base)?.size ?? 0) <= 1;
  return variants.map((variant) =>
    names.filter((_, k) => variantOf(labels[k]) === variant || (isSettled(labels[k]) && !byBase.has(''))),
  );
}
