import { meanOf, type Point } from '../market/valuation.js';
import { sum } from '../market/weights.js';
import { plural, quoteAll } from '../support/text.js';
import type { ReadingNotes } from './notes.js';
import type { Measured } from './measure.js';
import type { Only } from './names.js';
import type { CurveOptions } from './options.js';
import { Question, Slip } from './question.js';
import { meansOf } from './series.js';
import { clearlyFalls, clearlyRises, MOST_COMPARED, steeplyFalls, trendOf, type Trend } from './trend.js';
import type { Series } from './types.js';
import { labelOf, mentionsError, mentionsPerplexity, mentionsShare, mentionsUnitError } from './words.js';

/** Falling scores that all lie below this are more likely a loss than percentages. */
const HIGHEST_LOSS = 5;
const MOST_NAMED = 4;

/** A file's scores, and what is needed to judge them and to ask about them. */
export interface Scores extends Measured, Pick<Series, 'highest' | 'lowest'> {
  readonly place: string;
  /** What the file calls them: their headers, and any cell that names a metric. */
  readonly labels: readonly string[];
  readonly only: Only;
  /** Options that take other columns as the scores. */
  readonly alternatives: readonly CurveOptions[];
}

/** Turns scores into values from 0 to 1, having judged whether they are what the options take them for. */
export function valuesOf(scores: Scores, options: CurveOptions, notes: ReadingNotes): Map<string, Point[]> {
  const judge = new Judge(scores, options, notes);
  judge.checkScale();
  judge.checkDirection();
  const { rescale, errorRate, baseline = 0 } = options;
  const [worst, best] = rescale ?? (errorRate ? [1, 0] : [0, 1]);
  const valueOf = (score: number) => Math.max(0, Math.min(1, (score - worst) / (best - worst)) - baseline);
  let outside = 0;
  const curves = scores.series.map(({ name, scores: bySize }) => {
    const points: Point[] = [];
    for (const [size, repeats] of bySize) {
      // Cutting off each repeat would move their mean, so it is the mean that is cut off.
      const taken = rescale || repeats.some((score) => score < 0) ? [meanOf(repeats)] : repeats;
      if (rescale ? (taken[0] - worst) * (taken[0] - best) > 0 : taken[0] < 0) outside++;
      for (const score of taken) points.push([size, valueOf(score)]);
    }
    return [name, points] as const;
  });
  const count = plural(outside, 'score');
  if (outside > 0)
    notes.remarks.push(rescale ? `Cut off ${count} outside that range.` : `Took ${count} below 0 as 0.`);
  return new Map(curves);
}

class Judge {
  readonly #trends: readonly { series: Series; trend: Trend }[];
  /** Whether the scores as a whole fall, as errors do. */
  readonly #fall: boolean;

  constructor(
    private readonly scores: Scores,
    private readonly options: CurveOptions,
    private readonly notes: ReadingNotes,
  ) {
    this.#trends = scores.series.map((series) => ({
      series,
      trend: trendOf(meansOf(series, MOST_COMPARED)),
    }));
    const falling = this.#namesThat(clearlyFalls).length;
    this.#fall = falling > 0 && falling >= this.#namesThat(({ fall }) => fall < 0).length;
  }

  checkScale(): void {
    const { highest, lowest, isPercent, place, labels, series } = this.scores;
    const { rescale, errorRate, percent } = this.options;
    if (rescale) return this.#checkRescale(rescale);
    if (isPercent && percent === undefined && highest.score <= 0.01 && highest.score > 0) {
      const choices = [{ percent: false }, { percent: true }];
      throw new Question(`${place}: the header speaks of percent, but no score is above 1.`, choices);
    }
    if (highest.score > 1) this.#askScale(`${highest.where()} is above ${isPercent ? 100 : 1}.`);
    if (lowest.score < 0 && (errorRate || highest.score <= 0 || labels.some(mentionsShare)))
      this.#askScale(`${lowest.where()} is below 0.`);
    const tiny = series
      .filter((each) => percent && meansOf(each).every(([, score]) => score <= 0.01))
      .map(({ name }) => name);
    if (tiny.length > 0 && !errorRate)
      this.notes.doubts.push(`As percentages, ${quoteAll(tiny, MOST_NAMED)} never pass 1%.`);
  }

  checkDirection(): void {
    const { rescale, errorRate } = this.options;
    const { place, labels, only, alternatives, series } = this.scores;
    const isReversed = rescale ? rescale[0] > rescale[1] : errorRate === true;
    const wrong = this.#namesThat(isReversed ? clearlyRises : clearlyFalls);
    const shown = quoteAll(wrong, MOST_NAMED);
    if (rescale || errorRate !== undefined) {
      const isMostly = wrong.length >= series.length / 2;
      const remark = `The values of ${shown} fall as n grows, and are levelled.`;
      if (wrong.length > 0)
        (isMostly && errorRate !== false ? this.notes.doubts : this.notes.remarks).push(remark);
      return;
    }
    const asRates = [{ errorRate: true }];
    const asErrors = labels.some(mentionsUnitError)
      ? [...this.#rescaled(true), ...asRates]
      : [...asRates, ...this.#rescaled(true)];
    const asTheyAre = { errorRate: false };
    const rising = this.#namesThat(({ fall }) => fall < 0);
    if (this.#fall || this.#namesThat(steeplyFalls).length > 0) {
      const others = series.map(({ name }) => name).filter((name) => !wrong.includes(name));
      const isTraining =
        labels.some((label) => labelOf(label).split === 'train') && !labels.some(mentionsError);
      const choices = this.#namesThat(clearlyRises).length > 0 ? [only(others)] : isTraining ? [] : asErrors;
      const whose = series.length > 1 ? `the scores of ${shown}` : 'the scores';
      const problem = `${whose} fall as n grows, as errors do. More data must mean more value.`;
      throw new Question(`${place}: ${problem}`, [...choices, ...alternatives, asTheyAre]);
    }
    const error = labels.find(
      (label) => mentionsError(label) && !(labelOf(label).base !== '' && rising.length === series.length),
    );
    if (error !== undefined) {
      const others = [...alternatives, asTheyAre];
      const choices = rising.length > series.length / 2 ? [...others, ...asErrors] : [...asErrors, ...others];
      const problem = `${quoteAll([error])} sounds like an error, where more data must mean more value.`;
      throw new Question(`${place}: ${problem}`, choices);
    }
    if (wrong.length > 0)
      this.notes.remarks.push(`The scores of ${shown} fall as n grows, and are levelled.`);
  }

  /** Scores with a unit have no usual direction, so even a slight fall shows that less is better. */
  #drifts(): boolean {
    return sum(this.#trends.map(({ trend }) => trend.fall)) > 0 && this.#namesThat(clearlyRises).length === 0;
  }

  #namesThat(test: (trend: Trend) => boolean): string[] {
    return this.#trends.filter(({ trend }) => test(trend)).map(({ series }) => series.name);
  }

  #checkRescale([worst, best]: readonly number[]): void {
    const { highest, lowest, place } = this.scores;
    if (this.options.errorRate && worst < best) {
      throw new Question(`${place}: the scores cannot be error rates if the higher one is the best.`, [
        { errorRate: undefined },
      ]);
    }
    if (worst < best ? highest.score > worst : lowest.score < worst) return;
    throw new Question(
      `${place}: the scores run from ${lowest.score} to ${highest.score}, so none is better than ${worst}, and all would be worth 0.`,
      this.#rescaled(this.#fall),
    );
  }

  #askScale(problem: string): never {
    const { highest, lowest, isPercent, labels, series, alternatives } = this.scores;
    const means = series.flatMap((each) => meansOf(each).map(([, score]) => score));
    const hasUnit = labels.some(mentionsUnitError);
    const areErrors =
      this.#fall ||
      (labels.some(mentionsError) && highest.score > 0 && this.#namesThat(clearlyRises).length === 0);
    // A lone number out of range is a slip, and no unit would mend it.
    const isSlip =
      means.filter((score) => score > 1 || score < 0).length < means.length / 2 && !areErrors && !hasUnit;
    if (isSlip) throw new Slip(`${problem} Correct it, or leave the cell empty.`, alternatives);
    const asPercent =
      !isPercent && !hasUnit && highest.score > 1 && highest.score <= 100 ? [{ percent: true }] : [];
    const areShares = asPercent.length > 0 && lowest.score >= 0 && labels.some(mentionsShare);
    const rescaled = areShares ? [] : this.#rescaled(areErrors || (!asPercent[0] && this.#drifts()));
    const isLoss = (areErrors && highest.score < HIGHEST_LOSS) || lowest.score < 0;
    const cure =
      asPercent.length > 0
        ? 'The scores may be percentages, or have a unit.'
        : 'Scores with a unit need a worst and a best, which become 0 and 1.';
    throw new Question(`${problem} ${cure}`, [
      ...(isLoss ? [...rescaled, ...asPercent] : [...asPercent, ...rescaled]),
      ...alternatives,
    ]);
  }

  /** A range from a little worse than the worst score, to perfection where that is known and else the best score. */
  #rescaled(areErrors: boolean): CurveOptions[] {
    const { highest, lowest, labels, isPercent } = this.scores;
    if (isPercent || !Number.isFinite(highest.score)) return [];
    const perfect = labels.some(mentionsPerplexity) && lowest.score >= 1 ? 1 : 0;
    const range = areErrors
      ? [beyond(highest.score, 1), lowest.score >= 0 ? perfect : beyond(lowest.score, -1)]
      : [lowest.score > 0 ? 0 : beyond(lowest.score, -1), highest.score <= 0 ? 0 : beyond(highest.score, 1)];
    return [{ rescale: range, errorRate: undefined }];
  }
}

/** The next number with two significant digits, above or below. */
function beyond(score: number, direction: 1 | -1): number {
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(score) || 1)) - 1);
  return Number((direction * (Math.floor((direction * score) / unit + 1e-9) + 1) * unit).toPrecision(3));
}
