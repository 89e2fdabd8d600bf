import { printable } from '../support/text.js';

/** Aligned columns. `align` has an "l" or an "r" for each. */
export function columns(align: string, rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = [...align].map((_, c) =>
    cells.reduce((most, row) => Math.max(most, row[c]?.length ?? 0), 0),
  );
  const padded = (cell: string, c: number) =>
    align[c] === 'r' ? cell.padStart(widths[c]) : cell.padEnd(widths[c]);
  return cells.map((row) => `  ${row.map(padded).join('   ')}`.trimEnd()).join('\n');
}

export function paragraphs(...parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}
