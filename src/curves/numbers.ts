export type Decimal = '.' | ',';

/** How people write "not measured". */
export function isMissing(cell: string): boolean {
  return /^(|n\/?a|#n\/a|null|none|[-–—]+)$/i.test(cell);
}

const PATTERNS = {
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}(?:(?:[,\s'’_]\d{3})+|(?:,\d\d)+,\d{3}))(?:\.(\d*))?(?:[eE]([+-]?\d+))?\s*([%kKM]?)$/,
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}(?:[.\s'’_]\d{3})+)(?:,(\d*))?(?:[eE]([+-]?\d+))?\s*([%kKM]?)$/,
};
const SUFFIXES: Record<string, number> = { '': 0, '%': -2, k: 3, K: 3, M: 6 };

/** A cell as a number, or NaN. `shift` moves the decimal point, which unlike dividing is exact. */
export function parseNumber(cell: string, decimal: Decimal, shift = 0): number {
  const match = PATTERNS[decimal].exec(cell.replace('\u2212', '-'));
  if (!match) return NaN;
  const [, sign, whole, fraction = '', exponent = '0', suffix] = match;
  if (whole + fraction === '') return NaN;
  const power = Number(exponent) + (suffix === '%' ? 0 : shift) + SUFFIXES[suffix];
  return Number(`${sign}0${whole.replace(/\D/g, '')}.${fraction}e${power}`) + 0;
}

export function isNumeric(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, '.')) || !Number.isNaN(parseNumber(cell, ','));
}

/** The decimal mark that a cell proves: "0,5" and "1.000.000" prove a comma; "1,000" could be either. */
export function provenMark(cell: string): Decimal | 'either' | undefined {
  if (!/[.,]/.test(cell)) return undefined;
  const [dot, comma] = (['.', ','] as const).map((mark) => !Number.isNaN(parseNumber(cell, mark)));
  if (dot && comma) return 'either';
  return dot ? '.' : comma ? ',' : undefined;
}
