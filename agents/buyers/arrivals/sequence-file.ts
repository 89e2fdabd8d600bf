import { InputError } from '../../../src/support/errors.js';
import { csvText, quote, suggest } from '../../../src/support/text.js';
import { declaredDelimiter, delimitedRows } from '../../../src/tables/delimited.js';
import { tidy } from '../../../src/tables/grid.js';
import { isSheetError } from '../../../src/tables/numbers.js';
import { linesOfSequence } from './sequence-lines.js';
import { COMMENT, typeColumnOf, type TypeColumn } from './type-column.js';

const HEADER = /^(type|name|buyer)s?$/i;

const unquoted = (text: string) =>
  tidy(
    text
      .trim()
      .replace(/^"(.*)"$/, '$1')
      .replaceAll('""', '"'),
  );
const isRemark = (text: string) => text.startsWith('#') && !isSheetError(text);

/** The names in a file that has one on each line, or in a table's column "type", read as they are needed. */
export function* sequenceFile(
  { file, repeat, encoding }: { file: string; repeat: boolean; encoding?: string },
  types: readonly string[],
): Generator<string> {
  const sequence = new Sequence(file, encoding, types);
  const column = typeColumnOf(linesOfSequence(file, encoding), (line) => sequence.nameIn(line) !== undefined);
  let hasNames: boolean;
  do {
    hasNames = false;
    for (const name of column ? sequence.inTable(column) : sequence.inList()) {
      hasNames = true;
      yield name;
    }
  } while (repeat && hasNames);
}

class Sequence {
  /** Each type by its name, and by what a spreadsheet or `replay --csv` makes of that. */
  readonly #bySpelling: ReadonlyMap<string, string>;

  constructor(
    private readonly file: string,
    private readonly encoding: string | undefined,
    private readonly types: readonly string[],
  ) {
    const spellings = [tidy, csvText, String];
    this.#bySpelling = new Map(
      spellings.flatMap((spell) => types.map((name) => [spell(name), name] as const)),
    );
  }

  nameIn(text: string): string | undefined {
    const names = this.#bySpelling;
    return names.get(text) ?? names.get(text.trim().normalize()) ?? names.get(unquoted(text).normalize());
  }

  *inList(): Generator<string> {
    let line = 0;
    let hasNames = false;
    for (const content of linesOfSequence(this.file, this.encoding)) {
      line++;
      const name = this.nameIn(content);
      if (name !== undefined) {
        hasNames = true;
        yield name;
        continue;
      }
      const text = unquoted(content);
      const isHeader = !hasNames && (HEADER.test(text) || declaredDelimiter(content) !== undefined);
      if (text !== '' && !isRemark(text) && !isHeader) this.#refuse(line, text);
    }
  }

  *inTable({ delimiter, line: headerLine, position, width }: TypeColumn): Generator<string> {
    const lines = linesOfSequence(this.file, this.encoding);
    const isCommentLine = (text: string) =>
      COMMENT.test(text) && (position > 0 || !this.nameIn(text.split(delimiter)[0]));
    for (const { line, cells } of delimitedRows(this.file, lines, delimiter, isCommentLine)) {
      if (line <= headerLine) continue;
      const cell = cells[position] ?? '';
      const name = this.nameIn(cell);
      if (name !== undefined) {
        yield name;
        continue;
      }
      // A row as wide as the header is a buyer, unless the "#" stands before her type.
      const isComment = isRemark(tidy(cells[0])) && (position === 0 || cells.length !== width);
      const isHeaderAgain = tidy(cell).toLowerCase() === 'type';
      if (cells.some(tidy) && !isComment && !isHeaderAgain)
        this.#refuse(line, tidy(cell) || cells.join(delimiter));
    }
  }

  #refuse(line: number, text: string): never {
    throw new InputError(
      `${this.file}:${line}: ${quote(text)} is no type's name. ${suggest(text, this.types)}`,
    );
  }
}
