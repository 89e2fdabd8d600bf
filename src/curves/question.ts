import type { CurveOptions } from './options.js';

/**
 * Why a file cannot be read as it stands. The message names no option: `choices` are changes to the options
 * that might settle it, the likeliest first, and are offered only after they have been tried.
 */
export class Question extends Error {
  constructor(
    message: string,
    readonly choices: readonly CurveOptions[] = [],
  ) {
    super(message);
  }
}

/** A cell or a row that is wrong, in a table that was understood. */
export class Slip extends Question {}
