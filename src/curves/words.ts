import { FOREIGN_REPEAT, inEnglish } from './languages.js';

/** A header's words, whatever its case and spacing: "trainSize" and "Train size" give the same. */
export function wordsOf(header: string): string[] {
  const spaced = header.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2').toLowerCase();
  return spaced.split(/[^\p{L}\p{N}]+/u).filter(Boolean);
}

export function sameHeader(a: string, b: string): boolean {
  return a === b || (wordsOf(a).length > 0 && wordsOf(a).join('') === wordsOf(b).join(''));
}

const set = (words: string) => new Set(words.split(' '));

/** A header made of at least one `core` word, and otherwise only of `filler`. */
function named(core: string, filler: string): (header: string) => boolean {
  const needed = set(core);
  const allowed = set(`${core} ${filler}`);
  return (header) => {
    const words = wordsOf(header);
    return words.some((word) => needed.has(word)) && words.every((word) => allowed.has(word));
  };
}

function mentions(words: string): (header: string) => boolean {
  const known = set(words);
  return (header) => wordsOf(header).some((word) => known.has(word));
}

const SCORES = 'value score scores accuracy acc auc auroc f1 precision recall r2 error err loss mse rmse mae';
const SPLITS = 'train training val valid validation test dev cv holdout';

export const isSizeHeader = named(
  'n size sizes sample samples examples points rows amount anchor instances observations trainsize ntrain nsamples samplesize',
  'num number of no count train training set data dataset abs',
);
export const isTypeHeader = named(
  'type types model models learner algorithm algo classifier estimator method tool category buyer name',
  'id label',
);
export const isScoreHeader = mentions(SCORES);
/** Says what was measured, and not on which model: "test", "val_accuracy". A lone such curve is named after its file. */
export const isGenericHeader = named(
  `${SCORES} ${SPLITS}`,
  'mean avg average median roc macro micro balanced rate percent pct',
);
/** Errors that have a unit, and so no natural end. */
const UNIT_ERRORS = 'loss logloss mse rmse mae rmsle nll perplexity ppl squared absolute crossentropy';
export const mentionsUnitError = (header: string) => mentions(UNIT_ERRORS)(inEnglish(header));
export const mentionsError = mentions(`error errors err wer cer eer mape misclassification ${UNIT_ERRORS}`);
export const mentionsPerplexity = mentions('perplexity ppl');
/** Scores that cannot be negative, so that a negative one stands for something else. */
export const mentionsShare = mentions('accuracy acc auc auroc f1 precision recall');
export const mentionsData = mentions(
  'train training data tokens samples examples rows labelled labeled seen',
);
export const mentionsModel = mentions('model params parameters weights layers width flops');
export const mentionsMoney = mentions(
  'price prices cost paid payment revenue sales sold won total quantity qty',
);
export const mentionsComparison = (header: string) =>
  /Δ| [-−/] /.test(header) || mentions('delta diff difference gap gain ratio improvement vs')(header);
export const mentionsPercent = (header: string) => header.includes('%') || mentions('percent pct')(header);
/** Tells repeated measurements apart. */
export const isRepeatHeader = (header: string) => namesRepeats(header.replace(FOREIGN_REPEAT, 'run'));
const namesRepeats = named(
  'seed run fold split repeat repetition rep replicate trial iteration',
  'id idx index no number random outer inner cv',
);
export const isIndexHeader = (header: string) => /^(|#|index|idx|id|row|no\.?|column \d+)$/i.test(header);

const REPEAT =
  /(?<!\p{L})(?:run|fold|seed|split|repeat|repetition|replicate|rep|trial|cv)(?:[\s_.#=:-]*\d+|[\s_.-]\p{L})(?![\p{L}\d])/giu;

/** A name without the number of its repeat: "oak" for "oak_run2", and "" for "fold 1". */
export function withoutRepeat(name: string): string {
  const english = name.replace(FOREIGN_REPEAT, 'run');
  const rest = english.replace(REPEAT, '');
  if (rest === english) return name;
  return rest
    .replace(/\(\s*\)|\[\s*\]/g, '')
    .replace(/([\s_./-])[\s_./-]+/g, '$1')
    .replace(/^[\s_./,:-]+|[\s_./,:-]+$/g, '');
}

export type Statistic = 'mean' | 'median' | 'spread' | 'low' | 'high';
export type Split = 'test' | 'validation' | 'train';

/** What the words of a header or a name say. They are only hints, which the numbers must bear out. */
export interface Label {
  /** The words that are none of the others, and so may name a model. */
  readonly base: string;
  readonly statistic: Statistic | undefined;
  readonly split: Split | undefined;
  readonly metric: string;
  /** Whether it speaks of time, memory, or a share or count of the data. */
  readonly isCost: boolean;
  readonly words: readonly string[];
}

/** In order of precedence: "ci_low" is a bound, and "mean_std" a spread. */
const STATISTICS: readonly [Statistic, Set<string>][] = [
  ['low', set('min minimum worst low lower lo lb q1 q05 q10 q25 p05 p5 p10 p25')],
  ['high', set('max maximum best high upper hi ub q3 q75 q90 q95 p75 p90 p95')],
  ['spread', set('std stds stdev stddev sd stderr sem se var variance ci ci95 iqr sigma deviation spread')],
  ['median', set('median')],
  ['mean', set('mean means avg average overall total all')],
];
const SPLIT_WORDS: readonly [Split, Set<string>][] = [
  ['test', set('test testing holdout')],
  ['validation', set('val valid validation dev cv eval')],
  ['train', set('train training')],
];
const METRICS = set(
  `${SCORES} ${UNIT_ERRORS} errors roc pr auprc ap map mcc kappa bleu rouge rho corr correlation dice iou miou wer cer mape top1 top5 ndcg mrr spearman pearson specificity sensitivity macro micro balanced neg`,
);
/** A metric may end in its cut-off, as "acc5" does. */
const isMetric = (word: string) => METRICS.has(word) || METRICS.has(word.replace(/(?<=\D{3})\d+$/, ''));
/** Each tells half of the story, and can be high in a useless model. */
const isOneSided = mentions('precision recall specificity sensitivity');
const COSTS = set(
  'time times runtime seconds secs sec duration elapsed latency ram memory fraction ratio frac',
);
const COUNTS = set('n num size samples examples count');
/** Words that say nothing by themselves, but only beside a cost or a statistic. */
const COST_FILLERS = set('fit predict inference wall cpu gpu peak s ms mb gb data set of');
const STATISTIC_FILLERS = set('rate percent pct 95 bound weighted root');

/** `isStem` says that the first word is part of a model's name, whatever it could mean. */
export function labelOf(text: string, isStem = false): Label {
  const all = wordsOf(inEnglish(text));
  const words = isStem ? [all.slice(0, 2).join('-'), ...all.slice(2)] : all;
  const first = <Kind>(kinds: readonly [Kind, Set<string>][]) =>
    kinds.find(([, known]) => words.some((word) => known.has(word)))?.[0];
  const rest = words.filter((word) => ![...STATISTICS, ...SPLIT_WORDS].some(([, known]) => known.has(word)));
  const split = first(SPLIT_WORDS);
  const statistic = first(STATISTICS);
  const countsSplit =
    split !== undefined && rest.length > 0 && rest.every((word) => COUNTS.has(word) || word === 'set');
  const isCount =
    countsSplit ||
    words.at(-1) === 'count' ||
    (words.length > 1 && ['n', 'num', 'number'].includes(words[0]));
  const isCost = isCount || rest.some((word) => COSTS.has(word));
  const metric = rest.filter(isMetric);
  const isFiller = (word: string) =>
    (isCost && (COSTS.has(word) || COUNTS.has(word) || COST_FILLERS.has(word))) ||
    ((statistic !== undefined || metric.length > 0) && STATISTIC_FILLERS.has(word));
  const base = rest.filter((word) => !isMetric(word) && !isFiller(word)).join(' ');
  return { base, statistic, split, metric: metric.join(' '), isCost, words };
}

/** The labels of names that stand together. Beside "max_ent_std", the "max" of "max_ent" is no statistic. */
export function labelsOf(names: readonly string[]): Label[] {
  const stemOf = (name: string) => wordsOf(name).slice(0, 2).join(' ');
  const isTelling = ({ statistic, isCost }: Label) => statistic !== undefined || isCost;
  const stems = new Set(
    names.flatMap((name) => {
      const [, second = '', ...rest] = wordsOf(name);
      const mayNameModel =
        isTelling(labelOf(stemOf(name))) && labelOf(`${stemOf(name)} mean`).base === second;
      return mayNameModel && isTelling(labelOf(rest.join(' '))) ? stemOf(name) : [];
    }),
  );
  return names.map((name) => labelOf(name, stems.has(stemOf(name))));
}

/** Whether it says what was measured, or on which split, and not on which model. */
export function isMeasure({ base, metric, split }: Label): boolean {
  return base === '' && (metric !== '' || split !== undefined);
}

/** Whether a name is nothing but a statistic, such as "Average" or "std". */
export function isStatisticName(name: string): boolean {
  const { base, statistic, split } = labelOf(name);
  return statistic !== undefined && base === '' && split === undefined;
}

/** How likely it is to be what buyers care for: held-out scores first, and errors after other scores. Less is likelier. */
export function rankOf(name: string): number {
  const { split, statistic, metric, base } = labelOf(name);
  const bySplit = split === undefined ? 2 : { test: 0, validation: 1, train: 8 }[split];
  const isSummary = statistic !== undefined && statistic !== 'mean' && statistic !== 'median';
  const saysNothing = metric === '' && split === undefined && base !== '';
  const byMetric = (mentionsError(name) ? 3 : 0) + (isOneSided(name) ? 0.5 : 0);
  return bySplit + byMetric + (saysNothing ? 4 : 0) + (isSummary ? 16 : 0);
}
