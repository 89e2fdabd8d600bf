import { bestBy, sum } from '../market/weights.js';
import { LIMITS } from '../support/limits.js';
import { decodeText, readBytes } from '../support/text-file.js';
import { plural } from '../support/text.js';
import { splitAligned, wordsOn } from './aligned.js';
import { declaredDelimiter, delimitedRows, DELIMITERS } from './delimited.js';
import { tidy, type Grid, type HeaderTest, type Row, type Sheet } from './grid.js';
import { isJson, jsonGrid, type JsonNames } from './json.js';
import { isMarkdown, splitMarkdown } from './markdown.js';
import { holdsNumber } from './numbers.js';

const SAMPLE_LENGTH = 100_000;
const SAMPLE_LINES = 300;
/** Spaces divide the cells only if they show this many times the numbers that any delimiter does. */
const SPACES_MARGIN = 1.3;

/** A file's rows, or a workbook's sheets, in whichever format its content shows. */
export async function openTable(
  path: string,
  names: JsonNames,
  encoding?: string,
  onNote?: (note: string) => void,
  isHeader?: HeaderTest,
): Promise<Grid | Sheet[]> {
  const bytes = readBytes(path, LIMITS.curvesBytes);
  if (bytes.toString('latin1', 0, 4) === 'PK\x03\x04')
    return (await import('./workbook.js')).sheetsOf(path, bytes);
  const text = decodeText(path, bytes, onNote, encoding);
  return isJson(text) ? jsonGrid(path, text, names) : textGrid(path, text, isHeader);
}

export function textGrid(path: string, text: string, isHeader?: HeaderTest): Grid {
  const place = (line: number) => `${path}:${line}`;
  // Tables that are drawn with lines are Markdown in other letters.
  const barred = text.replace(/[│┃║]/g, '|').replace(/[\u2500-\u257f]/g, '-');
  if (isMarkdown(barred)) {
    const { rows, others } = splitMarkdown(barred, isHeader);
    return { rows, place, aside: others > 0 ? [`${plural(others, 'line')} of other text`] : [] };
  }
  const delimiter =
    declaredDelimiter(text) ?? (isHeader && delimiterOfHeader(text, isHeader)) ?? delimiterOf(text);
  if (!delimiter) return { rows: splitAligned(text), place };
  const rows: Row[] = [];
  for (const { line, cells } of delimitedRows(path, text.split('\n'), delimiter))
    if (cells.some(tidy)) rows.push({ line, cells: cells.map(tidy) });
  return { rows, place, delimiter };
}

function delimiterOfHeader(text: string, isHeader: HeaderTest): string | undefined {
  const lines = text.slice(0, SAMPLE_LENGTH).replaceAll('"', '').split('\n', SAMPLE_LINES);
  return DELIMITERS.find((delimiter) => lines.some((line) => isHeader(line.split(delimiter).map(tidy))));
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
