/** How to read a curves file that does not explain itself. */
export interface CurveOptions {
  readonly typeColumn?: string;
  readonly nColumn?: string;
  /** The score. In a file without a type column, several may be named, and each becomes a type. */
  readonly valueColumn?: string | readonly string[];
  /** Keep only the rows with this value, or one of these values, in each named column. */
  readonly where?: Readonly<Record<string, string | number | readonly (string | number)[]>>;
  /** Columns that only tell repeated measurements apart, which are then averaged. */
  readonly average?: string | readonly string[];
  /** Multiplies every n: 1e6 for sizes in millions. */
  readonly scaleN?: number;
  /** The scores run from 0 to 100. */
  readonly percent?: boolean;
  /** The scores are error rates: a value is 1 minus its score. */
  readonly errorRate?: boolean;
  /** Subtracted from every value, down to 0: chance accuracy, say. */
  readonly baseline?: number;
  readonly decimal?: '.' | ',';
  readonly encoding?: string;
}
