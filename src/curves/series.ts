import { meanOf, type Point } from '../market/valuation.js';
import { bestBy } from '../market/weights.js';
import { spread } from './trend.js';
import type { Extreme, Series } from './types.js';

export function emptySeries(name: string): Series {
  const extreme = (score: number) => ({ score, where: () => name });
  return { name, scores: new Map(), highest: extreme(-Infinity), lowest: extreme(Infinity) };
}

export function addScore(series: Series, size: number, score: number, where: Extreme['where']): void {
  if (score > series.highest.score) series.highest = { score, where };
  if (score < series.lowest.score) series.lowest = { score, where };
  const repeats = series.scores.get(size);
  if (repeats) repeats.push(score);
  else series.scores.set(size, [score]);
}

export function extremesOf(series: readonly Series[]): Pick<Series, 'highest' | 'lowest'> {
  return {
    highest: bestBy(series, ({ highest }) => highest.score).highest,
    lowest: bestBy(series, ({ lowest }) => -lowest.score).lowest,
  };
}

/** Several series as repeats of one. */
export function joined(name: string, group: readonly Series[]): Series {
  const scores: Series['scores'] = new Map();
  for (const each of group) {
    for (const [size, repeats] of each.scores) scores.set(size, [...(scores.get(size) ?? []), ...repeats]);
  }
  return { name, scores, ...extremesOf(group) };
}

/** The mean score at each size, in order of size. Past `most` sizes, at evenly spread ones. */
export function meansOf({ scores }: Series, most = Infinity): Point[] {
  const sizes = [...scores.keys()].sort((a, b) => a - b);
  return spread(sizes, most).map((size) => [size, meanOf(scores.get(size) ?? [])]);
}
