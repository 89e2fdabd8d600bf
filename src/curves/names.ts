/** A header's words, whatever its case and spacing: "trainSize" and "Train size" give the same. */
function wordsOf(header: string): string[] {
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
export const isErrorHeader = mentions('error err loss mse rmse mae');
export const isPercentHeader = (header: string) => header.includes('%') || mentions('percent pct')(header);
/** Says what was measured, and not on which model: "test", "val_accuracy". */
export const isGenericHeader = named(
  `${SCORES} ${SPLITS}`,
  'mean avg average median roc macro micro balanced rate percent pct',
);
/** Tells repeated measurements apart. */
const isRepeatHeader = named(
  'seed run fold repeat repetition rep replicate trial iteration',
  'id no number random outer inner cv',
);

const isIndexHeader = (header: string) => /^(|#|index|idx|id|row|no\.?|unnamed:? ?\d+)$/i.test(header);
const isAside = mentions(
  'std stdev stddev sd stderr sem se var variance ci time seconds secs ram memory fraction ratio frac',
);

/** A column that is neither a score nor a type. */
export function isBookkeeping(header: string): boolean {
  return (
    isIndexHeader(header) || isRepeatHeader(header) || isAside(header) || /standard.(dev|err)/i.test(header)
  );
}
