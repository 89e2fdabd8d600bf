import type { Row } from '../tables/grid.js';
import type { ReadingNotes } from './notes.js';
import type { CurveOptions } from './options.js';

export interface Column {
  readonly name: string;
  /** Its name in each row of the header. Empty if the file gives it none. */
  readonly parts: readonly string[];
  /** Another name by which options may call it. */
  readonly alias?: string;
  /** The columns that it was made from, to name the types together. */
  readonly joins?: readonly number[];
  /** Whether it was made from the titles of several tables. */
  readonly isTitle?: boolean;
}

/** A file's measurements, whatever its format and shape: a column of sizes among others, and rows of equal width. */
export interface Table {
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** Where its header is, and where a row is, for messages. */
  readonly place: string;
  readonly placeOf: (line: number) => string;
  readonly hasHeader: boolean;
  /** Whether the file has its sizes across the top. */
  readonly isAcross: boolean;
  readonly isTyped: boolean;
  /** What the file holds beside it. */
  readonly aside: readonly string[];
}

/** The columns that hold one score: a single column, or several that repeat each other. */
export interface ScoreGroup {
  readonly name: string;
  readonly parts: readonly string[];
  readonly columns: readonly number[];
}

/** One try at reading a table. */
export interface Attempt {
  readonly table: Table;
  readonly options: CurveOptions;
  readonly notes: ReadingNotes;
}

/** What each column holds. Without `type`, each of `scores` is a type of its own. */
export interface Layout extends Attempt {
  readonly rows: readonly Row[];
  readonly n: number;
  readonly type: number | undefined;
  readonly scores: readonly ScoreGroup[];
  /** Other scores that could have been meant, the likeliest first. */
  readonly otherScores: readonly ScoreGroup[];
  /** Columns that tell repeated measurements apart. */
  readonly repeats: readonly number[];
}

/** One type's scores as the file gives them, by size. */
export interface Series {
  readonly name: string;
  readonly scores: Map<number, number[]>;
  highest: Extreme;
  lowest: Extreme;
}

export interface Extreme {
  readonly score: number;
  /** Its place and its cell, for a message. */
  readonly where: () => string;
}
