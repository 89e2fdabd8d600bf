import { quote } from '../support/text.js';
import { itemsOf, parseNumber, provenMark, roughValue, type Decimal } from '../tables/numbers.js';
import { Question } from './question.js';
import type { Layout } from './types.js';

interface Marks {
  readonly decimal: Decimal;
  /** The decimal mark of the sizes, where it is another. */
  readonly inSizes?: Decimal;
}

/** The decimal mark that the numbers prove. If "1.000" could be one or a thousand, the user must say. */
export function marksOf({ table, options, notes, rows, n, scores }: Layout): Marks {
  const { decimal, scaleN } = options;
  if (decimal) return { decimal };
  const first = new Map<string | undefined, { line: number; text: string }>();
  const unsure = { sizes: new Set<string>(), scores: new Set<string>() };
  const columns = [n, ...scores.flatMap((group) => group.columns)];
  for (const { line, cells } of rows) {
    for (const c of columns) {
      for (const text of itemsOf(cells[c]).items) {
        const mark = provenMark(text);
        if (!first.has(mark)) first.set(mark, { line, text });
        if (mark === 'either') unsure[c === n ? 'sizes' : 'scores'].add(text.includes('.') ? '.' : ',');
      }
    }
  }
  const dot = first.get('.');
  const comma = first.get(',');
  if (dot && comma) {
    throw new Question(
      `${table.placeOf(dot.line)}: ${quote(dot.text)} and ${quote(comma.text)}, on line ${comma.line}, use different decimal marks. Write the numbers one way.`,
    );
  }
  const mark = comma ? ',' : '.';
  const either = first.get('either');
  if (!either || (table.isTyped && !comma)) return { decimal: mark };
  // Sizes "500" and "1.000" beside scores like 0.5: that dot is probably no decimal mark.
  const marked = rows.filter(({ cells }) => cells[n].includes(mark));
  const isOdd = marked.length > 0 && marked.every(({ cells }) => provenMark(cells[n]) === 'either');
  const other = mark === '.' ? ',' : '.';
  const ascends = (inSizes: Decimal) =>
    [...new Set(rows.map(({ cells }) => cells[n]))]
      .map((cell) => parseNumber(cell, inSizes))
      .every((size, k, sizes) => k === 0 || size > sizes[k - 1]);
  if (isOdd && (dot || comma) && ascends(other) && !ascends(mark)) {
    notes.remarks.push(`In the sizes, ${quote(mark)} was taken to separate thousands.`);
    return { decimal: mark, inSizes: other };
  }
  // With nothing proven, "2,500" is a size in the thousands and "52.125" a score, unless the sizes have a unit.
  const mayBeDecimal = unsure.scores.has(',') && !unsure.sizes.has(',');
  const isOpen = !dot && !comma && (mayBeDecimal || (unsure.sizes.size > 0 && scaleN !== undefined));
  if (!isOdd && !isOpen) return { decimal: mark };
  const hasDotElsewhere = rows[0].cells.some((cell) => provenMark(cell) === '.');
  const isComma =
    unsure.sizes.has('.') ||
    (unsure.scores.has(',') && roughValue(either.text) < 100_000 && !hasDotElsewhere);
  throw new Question(
    `${table.placeOf(either.line)}: ${quote(either.text)} could hold a decimal mark or a thousands separator. Write the numbers one way.`,
    isComma ? [{ decimal: ',' }, { decimal: '.' }] : [{ decimal: '.' }, { decimal: ',' }],
  );
}
