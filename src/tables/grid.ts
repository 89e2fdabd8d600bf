export interface Row {
  /** Where it starts in its file, from 1. */
  readonly line: number;
  readonly cells: readonly string[];
  /** Set on the name of a sheet, which is the title of its table whatever other text stands above that. */
  readonly isTitle?: boolean;
}

/** What a file of any format holds: rows of text, without those that are blank. */
export interface Grid {
  readonly rows: readonly Row[];
  /** A row's place, for a message. */
  readonly place: (line: number) => string;
  /** Whether its numbers were stored as numbers, so that a dot in one is surely a decimal mark. */
  readonly isTyped?: boolean;
  readonly delimiter?: string;
  /** What the file holds beside these rows. */
  readonly aside?: readonly string[];
}

/** A caller who knows her columns' names can tell her table from other text, however few numbers it has. */
export type HeaderTest = (cells: readonly string[]) => boolean;

export interface Sheet {
  readonly name: string;
  readonly rows: readonly Row[];
}

const NEEDS_TIDYING = /^ | $| {2}|[^\S ]|[\u200b\u2060]/;

/** Pasted text brings non-breaking and zero-width spaces, which would make one type into two. */
export function tidy(cell: string): string {
  if (!NEEDS_TIDYING.test(cell)) return cell;
  return cell
    .replace(/[\u200b\u2060\ufeff]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** A value of JSON or of a workbook, as a cell. */
export function cellOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map((item) => cellOf(item) || 'nan').join(' ')}]`;
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? 'a date' : value.toISOString();
  if (typeof value === 'string') return tidy(value).normalize();
  return value === null || value === undefined ? '' : JSON.stringify(value);
}

export function filled({ cells }: Row): string[] {
  return cells.filter(Boolean);
}
