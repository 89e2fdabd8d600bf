import type { Market } from '../market/market.js';
import { WALKS_AWAY } from '../market/purchase.js';
import { chancesOf, thresholdsOf, type Demand } from '../market/varied.js';
import { sum } from '../market/weights.js';
import { topPrice, type Quoted } from './history.js';
import { withSlips } from './likelihood.js';

/** Lists are judged in at most this many groups, so that each group has enough quotes. */
const MOST_GROUPS = 8;
/** Outcomes that neither happened nor are expected this often are counted together. */
const LEAST_COUNT = 5;
/** A fit is bad if it is this many deviations worse than chance would make it, and misplaces this share of the quotes. */
const MOST_DEVIATIONS = 3;
const MOST_MISPLACED = 0.02;

interface Count {
  seen: number;
  expected: number;
}

/** A list's quotes beside what the model expects of them. */
export interface ListFit {
  readonly quoted: Quoted;
  readonly quotes: number;
  /** The sales, by step and then by type. */
  readonly sales: readonly Count[];
}

export function fitOf({ types }: Market, quoted: Quoted, demands: readonly Demand[]): ListFit {
  const { steps, outcomes } = quoted;
  const quotes = sum(outcomes.map(({ count }) => count));
  const sales = steps.flatMap(() => types.map(() => ({ seen: 0, expected: 0 })));
  for (const { type = 0, step, count } of outcomes)
    if (step !== WALKS_AWAY) sales[step * types.length + type].seen += count;
  types.forEach(({ value }, type) => {
    const thresholds = thresholdsOf(value, steps);
    for (const demand of demands) {
      const buyers = (quotes * demand[type].weight) / demands.length;
      chancesOf(thresholds, demand[type]).forEach((chance, step) => {
        sales[step * types.length + type].expected += buyers * withSlips(chance, steps.length);
      });
    }
  });
  return { quoted, quotes, sales };
}

export function totalOf(counts: readonly Count[]): Count {
  return { seen: sum(counts.map(({ seen }) => seen)), expected: sum(counts.map(({ expected }) => expected)) };
}

/** From the cheapest lists to the dearest. Many lists are joined into groups of about as many quotes each. */
export function inGroups<List extends { readonly quotes: number }>(
  lists: readonly List[],
  priceOf: (list: List) => number,
): List[][] {
  const sorted = lists.toSorted((a, b) => priceOf(a) - priceOf(b));
  if (sorted.length <= MOST_GROUPS) return sorted.map((list) => [list]);
  const quotes = sum(sorted.map((list) => list.quotes));
  const groups: List[][] = [];
  let before = 0;
  for (const list of sorted) {
    (groups[Math.floor((MOST_GROUPS * (before + list.quotes / 2)) / quotes)] ??= []).push(list);
    before += list.quotes;
  }
  return groups.filter(Boolean);
}

/** The share of quotes that ended otherwise than the model expects, if that is far more than chance explains. */
export function misfit(fits: readonly ListFit[]): number | undefined {
  const groups = inGroups(fits, ({ quoted }) => topPrice(quoted.steps)).map(outcomesOf);
  const counts = groups.flat();
  const freedom = Math.max(1, counts.length - groups.length);
  const deviance = 2 * sum(counts.map(({ seen, expected }) => seen && seen * Math.log(seen / expected)));
  // Wilson and Hilferty: the cube root of a chi-square over its freedom is nearly normal.
  const variance = 2 / (9 * freedom);
  const deviations = (Math.cbrt(deviance / freedom) - 1 + variance) / Math.sqrt(variance);
  const misplaced =
    sum(counts.map(({ seen, expected }) => Math.abs(seen - expected))) / (2 * totalOf(counts).seen);
  return deviations > MOST_DEVIATIONS && misplaced > MOST_MISPLACED ? misplaced : undefined;
}

function outcomesOf(group: readonly ListFit[]): Count[] {
  const sales: Count[] = [];
  for (const fit of group)
    fit.sales.forEach((count, k) => (sales[k] = totalOf([count, sales[k] ?? []].flat())));
  const quotes = sum(group.map((fit) => fit.quotes));
  const sold = totalOf(sales);
  const isRare = ({ seen, expected }: Count) => Math.max(seen, expected) < LEAST_COUNT;
  const lost = { seen: quotes - sold.seen, expected: quotes - sold.expected };
  return [lost, totalOf(sales.filter(isRare)), ...sales.filter((count) => !isRare(count))];
}
