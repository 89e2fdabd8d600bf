import { plural, quoteAll } from '../support/text.js';

/** How a file was read: all that was averaged, changed or left aside. */
export class ReadingNotes {
  readonly averaged: string[] = [];
  readonly aside: string[] = [];
  /** Sentences about anything else that was done. */
  readonly remarks: string[] = [];
  /** Sentences about a result that looks wrong, though the options asked for it. Such a reading is never advised. */
  readonly doubts: string[] = [];

  /** Notes `the column "a"` or `the columns "a", "b"` as left aside, if there are any. */
  leaveAside(noun: string, names: readonly string[]): void {
    if (names.length > 0) this.aside.push(`the ${noun}${names.length > 1 ? 's' : ''} ${quoteAll(names)}`);
  }

  leaveCount(count: number, noun: string, why = ''): void {
    if (count > 0) this.aside.push(`${plural(count, noun)}${why && ` ${why}`}`);
  }

  /** One line, or nothing if all was read as it stands. */
  toString(): string {
    const listed = (lead: string, items: readonly string[]) =>
      items.length > 0 ? [`${lead} ${items.join('; ')}.`] : [];
    return [
      ...listed('Averaged', this.averaged),
      ...listed('Left aside:', this.aside),
      ...this.remarks,
      ...this.doubts,
    ].join(' ');
  }
}
