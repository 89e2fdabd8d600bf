import { meanOf } from '../market/valuation.js';
import { meansOf } from './series.js';
import { trendOf } from './trend.js';
import type { Layout, Series } from './types.js';
import { labelOf, mentionsMoney } from './words.js';

/** Of all pairs of sizes, the share by which those that move one way must outnumber the others. */
const STEADY = 0.5;
/** A curve moves at least this many times as far as its repeats scatter. */
const ABOVE_NOISE = 2;

/** Whether a reading is worth advising. Any numbers can be forced between 0 and 1, also those of sales. */
export function isPlausible(series: readonly Series[], labels: readonly string[], layout: Layout): boolean {
  const { table, notes, options } = layout;
  if (notes.doubts.length > 0) return false;
  if (!table.isAcross && labels.some((label) => labelOf(label).metric !== '')) return true;
  const isCost = (name: string) => mentionsMoney(name) || (labelOf(name).isCost && labelOf(name).base === '');
  if ((options.rescale ?? options.percent) && labels.some(isCost)) return false;
  const repeats = series.flatMap(({ scores }) => [...scores.values()]);
  if (repeats.every((scores) => scores.every((score) => score === 0 || score === 1))) return false;
  // Shares may lie flat, unless they are a few whole numbers that recur, as prices are.
  const areWhole = options.percent && repeats.some((scores) => scores[1] && scores.every(isWholePercent));
  return !(options.rescale ?? areWhole) || series.some(followsSize);
}

const isWholePercent = (score: number) => Number(score.toFixed(2)) === score;

function followsSize(series: Series): boolean {
  const means = meansOf(series);
  const scatters = means.map(([n, mean]) =>
    meanOf((series.scores.get(n) ?? []).map((score) => Math.abs(score - mean))),
  );
  const move = Math.abs(means[means.length - 1][1] - means[0][1]);
  return Math.abs(trendOf(means).steadiness) >= STEADY && move > ABOVE_NOISE * meanOf(scatters);
}
