import { bestBy, sum } from '../../market/weights.js';
import { LIMITS } from '../../support/limits.js';
import { decodeText, readBytes } from '../../support/text-file.js';
import { plural, quote, quoteAll, suggest } from '../../support/text.js';
import { rejoined } from '../columns.js';
import { holdsNumber } from '../numbers.js';
import { listOf, type CurveOptions } from '../options.js';
import { Question } from '../question.js';
import { splitAligned, wordsOn } from './aligned.js';
import { splitDelimited } from './delimited.js';
import type { Grid, Row } from './grid.js';
import { isJson, jsonGrid } from './json.js';
import { isMarkdown, splitMarkdown } from './markdown.js';
import type { Sheet } from './workbook.js';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 100_000;
const SAMPLE_LINES = 300;
/** Spaces divide the cells only if they show this many times the numbers that any delimiter does. */
const SPACES_MARGIN = 1.3;
/** Rows of several sheets are numbered in one series, this far apart. */
const SHEET_LINES = 10_000_000;

/** Gives a file's rows for a choice of sheets. */
export type Opened = (sheet: CurveOptions['sheet']) => Grid;

/** Reads a file once, in whichever format its content shows. */
export async function openCurves(
  path: string,
  encoding?: string,
  onNote?: (note: string) => void,
): Promise<Opened> {
  const bytes = readBytes(path, LIMITS.curvesBytes);
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04') {
    const sheets = await (await import('./workbook.js')).sheetsOf(path, bytes);
    return (sheet) => workbookGrid(path, sheets, sheet);
  }
  const grid = textGrid(path, decodeText(path, bytes, onNote, encoding));
  return (sheet) => {
    if (sheet === undefined) return grid;
    throw new Question(`${path} is no workbook, so it has no sheets.`, [{ sheet: undefined }]);
  };
}

export function textGrid(path: string, text: string): Grid {
  if (isJson(text)) return jsonGrid(path, text);
  const place = (line: number) => `${path}:${line}`;
  // Tables that are drawn with lines are Markdown in other letters.
  const barred = text.replace(/[│┃║]/g, '|').replace(/[\u2500-\u257f]/g, '-');
  if (isMarkdown(barred)) {
    const { rows, others } = splitMarkdown(barred);
    return { rows, place, aside: others > 0 ? [`${plural(others, 'line')} of other text`] : [] };
  }
  const delimiter = /^"?sep=([\t;,|])"?\n/i.exec(text)?.[1] ?? delimiterOf(text);
  return { rows: delimiter ? splitDelimited(path, text, delimiter) : splitAligned(text), place };
}

/** The delimiter that yields the most numbers, which tells "0,5;0,6" from "0,5,6". Undefined for spaces. */
function delimiterOf(text: string): string | undefined {
  const lines = text.trimStart().slice(0, SAMPLE_LENGTH).split('\n', SAMPLE_LINES);
  const masked = lines.map((line) =>
    line.replace(/"[^"]*"|\[[^[\]]*\]/g, (held) =>
      holdsNumber(held.replaceAll('"', '').trim()) ? '0' : 'x',
    ),
  );
  const numbersIn = (split: (line: string) => string[]) => {
    const cells = masked.map(split).flatMap((row) => (row.length > 1 ? row : []));
    // A cell with another delimiter in it was cut in the wrong places. The count of all cells only breaks ties.
    const merit = (cell: string) => (/[;|\t]/.test(cell.trim()) ? -2 : Number(holdsNumber(cell.trim())));
    return sum(cells.map(merit)) + cells.length / 1e6;
  };
  const numbersBy = (delimiter: string) => numbersIn((line) => line.split(delimiter));
  const best = bestBy(DELIMITERS, numbersBy);
  const bySpaces = numbersIn((line) => wordsOn(line).filter((word) => !/[,;]$/.test(word)));
  return bySpaces >= 2 && bySpaces > SPACES_MARGIN * numbersBy(best) ? undefined : best;
}

function workbookGrid(path: string, sheets: readonly Sheet[], given: CurveOptions['sheet']): Grid {
  const names = sheets.map(({ name }) => name);
  const withNumbers = sheets.filter(({ rows }) =>
    rows.some(({ cells }) => cells.filter(holdsNumber).length > 1),
  );
  const offered = withNumbers.map(({ name }) => name);
  const choices = [
    ...(offered.length > 1 ? [{ sheet: offered }] : []),
    ...offered.map((sheet) => ({ sheet })),
  ];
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
  const others = sheets
    .filter((sheet) => !chosen.includes(sheet) && sheet.rows.length > 0)
    .map(({ name }) => name);
  return {
    rows,
    place: (line) =>
      `${path}, sheet ${quote(chosen[Math.floor(line / SHEET_LINES)].name)}, row ${line % SHEET_LINES}`,
    isTyped: true,
    aside: others.length > 0 ? [`${others.length > 1 ? 'the sheets' : 'the sheet'} ${quoteAll(others)}`] : [],
  };
}
