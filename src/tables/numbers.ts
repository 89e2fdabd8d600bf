export type Decimal = '.' | ',';

/** Stands for a formula whose result the workbook does not hold. */
export const UNCALCULATED = '#UNCALCULATED!';

/** What a spreadsheet shows where a formula failed. */
export function isSheetError(cell: string): boolean {
  return /^#(n\/a|name\?|(div\/0|ref|value|num|null|spill|calc|error|uncalculated)!)$/i.test(cell);
}

/** How people and programs write "not measured". */
export function isMissing(cell: string): boolean {
  return (
    /^(|n\/?a|<na>|nan( ?(±|\+\/-|\().*)?|null|none|missing|\?|[-–—]+)$/i.test(cell) || isSheetError(cell)
  );
}

const PLAIN = /^\d+(\.\d+)?$/;
const PATTERNS = {
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}(?:(?:[,\s'’_]\d{3})+|(?:,\d\d)+,\d{3}))(?:\.(\d*))?(?:[eE]([+-]?\d+))?\s*([%kKM]?)$/,
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.\s'’_]\d{3})+)(?:,(\d*))?(?:[eE]([+-]?\d+))?\s*([%kKM]?)$/,
};
const SUFFIXES: Record<string, number> = { '': 0, '%': -2, k: 3, K: 3, M: 6 };

const LIST = /^(?:(?:np\.)?array\(|c(?=\())?[[({]([^[\]{}]*)[\])}]\)?$/;
const WRAPPED = /(?:np\.\w+|tensor)\(([^(),]*)(?:,[^()]*)?\)/g;
/** A mean, and then its spread or interval, or marks of significance. */
const WITH_SPREAD = /^([^±([*†‡]*?) ?(?:(?:±|\+\/?[-−]|\\pm) ?[\d.,eE+-]+ ?(%?)|[([][^()[\]]*[)\]])?[*†‡]*$/;
/** Longer cells are lists or prose. */
const LONGEST_WITH_SPREAD = 100;

/** A number as text, or NaN. `shift` moves the decimal point, which unlike dividing is exact. */
export function parseNumber(text: string, decimal: Decimal, shift = 0): number {
  if (shift === 0 && decimal === '.' && PLAIN.test(text)) return Number(text);
  const match = PATTERNS[decimal].exec(text.replace('\u2212', '-'));
  if (!match) return NaN;
  const [, sign, whole, fraction = '', exponent = '0', suffix] = match;
  if (whole + fraction === '') return NaN;
  const power = Number(exponent) + (suffix === '%' ? 0 : shift) + SUFFIXES[suffix];
  return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}e${power}`) + 0;
}

/** The measurements in a cell, as text: one number, the mean of "0.52 ± 0.04", or the items of a list. */
export function itemsOf(cell: string): { items: string[]; hasSpread?: boolean } {
  if (!/[±([{;|*†‡$\\]|\+\/?[-−]/.test(cell)) return { items: [cell] };
  const text = cell.replaceAll('$', '').replace(WRAPPED, '$1');
  // "(0.52, 0.04)" may be a mean and its spread, so only R's c(...) makes a list of round brackets.
  const inner = text.startsWith('(')
    ? undefined
    : (LIST.exec(text)?.[1] ?? (/^[^([]*[;|]/.test(text) ? text : undefined));
  if (inner !== undefined) {
    const hasDecimalCommas = !/\.|, /.test(inner) && inner.trim().includes(' ');
    const separator = /[;|]/.test(inner) ? /[;|]/ : hasDecimalCommas ? /\s+/ : /[\s,]+/;
    const items = inner.split(separator).map((item) => item.trim());
    return { items: items.filter((item) => !isMissing(item)) };
  }
  const [, mean, percent = ''] = (text.length <= LONGEST_WITH_SPREAD && WITH_SPREAD.exec(text)) || [];
  if (!mean) return { items: [cell] };
  // In "52 ± 4%" the sign belongs to both.
  const isPercent = percent !== '' && !mean.endsWith('%') && roughNumber(mean) > 1;
  return { items: [isPercent ? `${mean}%` : mean], hasSpread: /[±([]|\+\/?[-−]|\\pm/.test(text) };
}

function roughNumber(text: string): number {
  const value = parseNumber(text, '.');
  return Number.isNaN(value) ? parseNumber(text, ',') : value;
}

/** A cell's mean with whichever decimal mark fits, or NaN. It serves to find out what a column holds. */
export function roughValue(cell: string): number {
  if (PLAIN.test(cell)) return Number(cell);
  if (!/\d/.test(cell)) return NaN;
  const { items } = itemsOf(cell);
  return items.reduce((total, item) => total + roughNumber(item), 0) / items.length;
}

export function holdsNumber(cell: string): boolean {
  return !Number.isNaN(roughValue(cell));
}

/** The decimal mark that a number proves: "0,5" and "1.000.000" prove a comma; "1,000" could be either. */
export function provenMark(text: string): Decimal | 'either' | undefined {
  if (!/[.,]/.test(text)) return undefined;
  if (text.startsWith('0.') && PLAIN.test(text)) return '.';
  const fitsDot = !Number.isNaN(parseNumber(text, '.'));
  const fitsComma = !Number.isNaN(parseNumber(text, ','));
  if (fitsDot && fitsComma) return 'either';
  return fitsDot ? '.' : fitsComma ? ',' : undefined;
}
