import { parse } from 'node:path';
import { InputError } from '../support/errors.js';
import { LIMITS } from '../support/limits.js';
import type { Point } from '../market/valuation.js';
import { grouped, plural, quote } from '../support/text.js';
import { readText } from '../support/text-file.js';
import type { CurveOptions } from './options.js';
import { layoutOf, option, type Layout } from './columns.js';
import { isErrorHeader, isGenericHeader, isPercentHeader } from './names.js';
import { isMissing, parseNumber, provenMark, type Decimal } from './numbers.js';
import { readSheet } from './table.js';

/** Each type's measurements, in order of first appearance. */
export function readCurves(
  path: string,
  options: CurveOptions,
  onNote?: (note: string) => void,
): Map<string, Point[]> {
  const sheet = readSheet(
    path,
    readText(path, LIMITS.curvesBytes, onNote, options.encoding),
    options.nColumn,
  );
  const layout = layoutOf(sheet, options);
  const headers = sheet.header.cells;
  const decimal = options.decimal ?? decimalOf(path, layout);
  const curves = new Map<string, Point[]>();
  // The first problem of each kind, so that one message can name every option that the file needs.
  const problems = new Map<'n' | 'value', string>();
  let blanks = 0;
  let zeros = 0;

  const error = layout.values.find((c) => isErrorHeader(headers[c]));
  if (error !== undefined && options.errorRate === undefined) {
    throw new InputError(
      `${path}:${sheet.header.line}: ${quote(headers[error])} sounds like an error, where more data should mean more ` +
        `value. Use ${option('errorRate')} to take 1 minus it, or --no-error-rate to take it as it is.`,
    );
  }

  const isSingle = layout.values.length === 1 && isGenericHeader(headers[layout.values[0]]);
  const percent = headers.map((header) => options.percent ?? isPercentHeader(header));
  const nameFor = (cells: readonly string[], column: number) =>
    layout.type !== undefined ? cells[layout.type] : isSingle ? parse(path).name : headers[column];
  if (layout.type === undefined) for (const column of layout.values) curves.set(nameFor([], column), []);

  for (const { line, cells } of layout.rows) {
    const number = (column: number, shift = 0) => {
      const value = parseNumber(cells[column], decimal, shift);
      if (Number.isFinite(value)) return value;
      throw new InputError(
        `${path}:${line}: ${quote(cells[column])} under ${quote(headers[column])} is not a number. Correct it, or ` +
          (column === layout.n ? 'delete the row.' : 'leave the cell empty.'),
      );
    };
    for (const column of layout.values) {
      const name = nameFor(cells, column);
      if (name !== '' && !curves.has(name)) curves.set(name, []);
      if (isMissing(cells[column])) {
        blanks++;
        continue;
      }
      if (name === '' || name.length > LIMITS.nameLength) {
        throw new InputError(
          `${path}:${line}: a type needs a name of 1 to ${LIMITS.nameLength} characters. Give it one.`,
        );
      }
      const size = number(layout.n) * (options.scaleN ?? 1);
      const score = number(column, percent[column] ? -2 : 0);
      const sizeFault = sizeProblem(size, options);
      const scoreFault = scoreProblem(score, percent[column]);
      if (sizeFault && !problems.has('n'))
        problems.set('n', `${line}: the size ${quote(cells[layout.n])} ${sizeFault}`);
      if (scoreFault && !problems.has('value')) {
        problems.set(
          'value',
          `${line}: ${quote(cells[column])} under ${quote(headers[column])} ${scoreFault}`,
        );
      }
      const value = Math.max(0, (options.errorRate ? 1 - score : score) - (options.baseline ?? 0));
      if (size === 0 && value > 0) zeros++;
      if (size !== 0) curves.get(name)?.push([Math.round(size), value]);
    }
  }
  if (problems.size > 0) throw new InputError(`${path}:${[...problems.values()].join(' Also, line ')}`);
  checkLimits(path, curves);
  const repeats = [...curves.values()].reduce((total, points) => total + points.length - sizesIn(points), 0);
  if (repeats > 0) onNote?.(`Averaged in ${plural(repeats, 'repeated measurement')}.`);
  if (blanks > 0) onNote?.(`Skipped ${plural(blanks, 'empty score')}.`);
  if (zeros > 0) onNote?.('Left out the scores at n = 0, since no data is worth nothing. See --baseline.');
  return curves;
}

function sizeProblem(size: number, options: CurveOptions): string | undefined {
  if (size < 0 || size > LIMITS.size) return `is outside 0 to ${grouped(LIMITS.size)}. Correct it.`;
  // A scaled size may be a fraction of the data set, which is rounded to whole points.
  if (options.scaleN === undefined ? Number.isInteger(size) : size === 0 || size >= 0.5) return undefined;
  return `is not a whole number of points. If sizes are in millions, say, or are fractions of the data, give the unit with ${option('scaleN', '1e6')}.`;
}

function scoreProblem(score: number, isPercent: boolean): string | undefined {
  if (score >= 0 && score <= 1) return undefined;
  if (score > 1 && score <= 100 && !isPercent)
    return `is above 1. If the scores are percentages, use ${option('percent')}.`;
  return `is outside 0 to ${isPercent ? 100 : 1}. Correct it, or choose other scores with --value-column or --where.`;
}

const sizesIn = (points: readonly Point[]) => new Set(points.map(([n]) => n)).size;

function checkLimits(path: string, curves: ReadonlyMap<string, Point[]>): void {
  if (curves.size > LIMITS.types) {
    throw new InputError(
      `${path} has ${curves.size} types; the limit is ${LIMITS.types}. Keep some with ${option('where')}.`,
    );
  }
  for (const [name, points] of curves) {
    if (points.length === 0)
      throw new InputError(`${path}: ${quote(name)} has no score above n = 0. Add one, or remove it.`);
    if (sizesIn(points) > LIMITS.pointsPerType) {
      throw new InputError(
        `${path}: ${quote(name)} has over ${grouped(LIMITS.pointsPerType)} sizes, the limit. Thin them out.`,
      );
    }
  }
}

/** The decimal mark that the numbers prove. If "1.000" could be one or a thousand, the user must say. */
function decimalOf(path: string, { rows, n, values }: Layout): Decimal {
  const first = new Map<string | undefined, string>();
  for (const { line, cells } of rows) {
    for (const c of [n, ...values]) {
      const mark = provenMark(cells[c]);
      if (!first.has(mark)) first.set(mark, `${line}: ${quote(cells[c])}`);
    }
  }
  const ask = (problem: string): never => {
    throw new InputError(
      `${path}:${problem}. Write the numbers one way, or give the decimal mark with ${option('decimal')}.`,
    );
  };
  if (first.has('.') && first.has(','))
    ask(`${first.get('.')} and line ${first.get(',')} use different decimal marks`);
  const mark = first.has(',') ? ',' : '.';
  // Sizes "500" and "1.000" beside scores like 0.5: that dot is probably no decimal mark.
  const marked = rows.filter(({ cells }) => cells[n].includes(mark));
  const isOdd = marked.length > 0 && marked.every(({ cells }) => provenMark(cells[n]) === 'either');
  if (first.has('either') && (isOdd || !first.has(mark))) {
    ask(`${first.get('either')} could hold a decimal mark or a thousands separator`);
  }
  return mark;
}
