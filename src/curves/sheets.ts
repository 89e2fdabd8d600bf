import { quote, quoteAll, suggest } from '../support/text.js';
import type { Grid, Row, Sheet } from '../tables/grid.js';
import { holdsNumber } from '../tables/numbers.js';
import { rejoined } from './columns.js';
import { listOf, type CurveOptions } from './options.js';
import { Question } from './question.js';

/** Rows of several sheets are numbered in one series, this far apart. */
const SHEET_LINES = 10_000_000;

/** A file's rows. In a workbook they are those of the `given` sheets, or of the only one with numbers. */
export function gridOf(path: string, sheets: Grid | Sheet[], given: CurveOptions['sheet']): Grid {
  if (!Array.isArray(sheets)) {
    if (given === undefined) return sheets;
    throw new Question(`${path} is no workbook, so it has no sheets.`, [{ sheet: undefined }]);
  }
  const names = sheets.map(({ name }) => name);
  const hasNumbers = ({ cells }: Row) => cells.filter(holdsNumber).length > 1;
  const withNumbers = sheets.filter(({ rows }) => rows.some(hasNumbers));
  const offered = withNumbers.map(({ name }) => name);
  const choices = [...(offered.length > 1 ? [offered] : []), ...offered].map((sheet) => ({ sheet }));
  if (given === undefined && withNumbers.length > 1) {
    throw new Question(`${path}: the sheets ${quoteAll(offered)} each hold a table.`, choices);
  }
  const find = (name: string) => {
    const sheet =
      sheets.find((each) => each.name === name) ??
      sheets.find((each) => each.name.toLowerCase() === name.toLowerCase()) ??
      sheets[Number(name) - 1];
    if (sheet) return sheet;
    throw new Question(`${path} has no sheet ${quote(name)}. ${suggest(name, names)}`, choices);
  };
  const chosen =
    given === undefined
      ? [withNumbers[0] ?? sheets[0]]
      : rejoined(listOf(given).map(String), (name) => names.includes(name)).map(find);
  const rows = chosen.flatMap((sheet, k): Row[] => [
    ...(chosen.length > 1 ? [{ line: k * SHEET_LINES, cells: [sheet.name], isTitle: true }] : []),
    ...sheet.rows.map(({ line, cells }) => ({ line: k * SHEET_LINES + line, cells })),
  ]);
  const others = sheets.flatMap((sheet) => (chosen.includes(sheet) || !sheet.rows[0] ? [] : sheet.name));
  return {
    rows,
    place: (line) =>
      `${path}, sheet ${quote(chosen[Math.floor(line / SHEET_LINES)].name)}, row ${line % SHEET_LINES}`,
    isTyped: true,
    aside: others.length > 0 ? [`${others.length > 1 ? 'the sheets' : 'the sheet'} ${quoteAll(others)}`] : [],
  };
}
