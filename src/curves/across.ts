import { quoteAll } from '../support/text.js';
import type { Grid, Row } from '../tables/grid.js';
import { indexWidth, levelsOf, sizeIn } from './header.js';
import { Question } from './question.js';
import { refuseWideRows, type Section } from './sections.js';
import type { Column, Table } from './types.js';
import { isRepeatHeader, isSizeHeader } from './words.js';

const column = (name: string, alias?: string): Column => ({ name, parts: [name], alias });

/**
 * A table with its sizes across the top, as one row for each score. The header's other rows, and the columns
 * to the left of the sizes, become columns. Those to the right that are no size are noted in `aside`.
 */
export function meltAcross(
  { header, rows }: Section,
  sizesAt: number,
  grid: Grid,
  aside: string[],
): Pick<Table, 'columns' | 'rows'> {
  const levels = levelsOf(header);
  const sizes = levels[sizesAt].map((cell, c) => (c > 0 ? sizeIn(cell) : undefined));
  const measured = [...sizes.keys()].filter((c) => sizes[c] !== undefined);
  const place = grid.place(header[sizesAt].line);
  if (new Set(measured.map((c) => sizes[c])).size < 2) {
    throw new Question(
      `${place}: only one size in this header is a number, so this is no table of curves. Write each size as a number.`,
    );
  }
  refuseWideRows(grid, rows, levels[sizesAt]);
  const left = [...sizes.keys()].slice(0, measured[0]);
  const right = [...sizes.keys()].filter(
    (c) => c > measured[0] && sizes[c] === undefined && rows.some(({ cells }) => cells[c]),
  );
  if (right.length > 0)
    aside.push(
      `what stands under ${quoteAll([...new Set(right.map((c) => levels[sizesAt][c]))])}, which is no size`,
    );

  const names = levels[indexWidth(levels) > 0 ? levels.length - 1 : sizesAt];
  const nameOf = (c: number) => (names[c] === '' || isSizeHeader(names[c]) ? `column ${c + 1}` : names[c]);
  const countsRuns = (c: number) => names[c] === '' && rows.every(({ cells }, k) => cells[c] === `${k}`);
  const leftColumn = (c: number) => {
    if (left.length > 1 || isRepeatHeader(nameOf(c))) return column(nameOf(c));
    return countsRuns(c) ? column('run', nameOf(c)) : column('type', nameOf(c));
  };
  const others = [...levels.keys()].filter((k) => k !== sizesAt && measured.some((c) => levels[k][c] !== ''));
  const columns = [
    ...left.map((c) => leftColumn(c)),
    ...others.map((k) => column(left.map((c) => levels[k][c]).find(Boolean) ?? `header row ${k + 1}`)),
    column('n'),
    column('value'),
  ];
  const melted = ({ line, cells }: Row) =>
    measured.map((c) => ({
      line,
      cells: [
        ...left.map((k) => cells[k] ?? ''),
        ...others.map((k) => levels[k][c]),
        sizes[c] ?? '',
        cells[c] ?? '',
      ],
    }));
  return { columns, rows: rows.flatMap(melted) };
}
