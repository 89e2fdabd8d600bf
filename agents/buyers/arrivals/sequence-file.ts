import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { InputError } from '../../../src/support/errors.js';
import { chunksOf } from '../../../src/support/files.js';
import { csvText, quote, suggest } from '../../../src/support/text.js';
import { LEGACY_ENCODING } from '../../../src/support/code-page.js';
import { markedEncoding } from '../../../src/support/text-file.js';
import { typeColumnOf } from './type-column.js';

/** A row of `replay --csv` holds a whole curve. */
const LONGEST_LINE = 2 ** 20;
/** How many spellings of the names are remembered, to spare decoding them again. */
const REMEMBERED_LINES = 1000;
const HEADER = /^(type|name|buyer)s?$/i;

/** Lines as the decoder gives them. An overlong one is cut off, since it cannot be a name. */
function* textLines(path: string, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let rest = '';
  for (const chunk of chunksOf(path)) {
    // A final "\r" is held back: it may be half of a "\r\n".
    const lines = (rest + decoder.write(chunk)).split(/\r?\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield* lines;
    if (rest.length > LONGEST_LINE) break;
  }
  yield rest + (decoder.end() ?? '');
}

/** The names in a file that has one on each line, or in a table's column "type", read as they are needed. */
export function* sequenceFile(
  { file, repeat, encoding }: { file: string; repeat: boolean; encoding?: string },
  types: readonly string[],
): Generator<string> {
  const marked = markedEncoding(chunksOf(file).next().value ?? Buffer.alloc(0), encoding);
  const known = new Map<string, string>();
  const byCell = new Map(types.map((name) => [csvText(name), name]));

  // An unmarked file is read byte for byte, and each distinct line is then decoded by itself.
  function nameOn(line: string): string {
    const bytes = Buffer.from(line, 'latin1');
    const text = (marked ? line : iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING))
      .trim()
      .normalize();
    const unquoted = text
      .replace(/^"(.*)"$/, '$1')
      .replaceAll('""', '"')
      .trim();
    const name = [text, unquoted].find((each) => types.includes(each)) ?? byCell.get(unquoted) ?? unquoted;
    if (known.size < REMEMBERED_LINES && types.includes(name)) known.set(line, name);
    return name;
  }

  let hasNames: boolean;
  do {
    hasNames = false;
    let number = 0;
    let typeIn: ReturnType<typeof typeColumnOf>;
    for (const whole of textLines(file, marked ?? 'latin1')) {
      number++;
      const line = typeIn?.(whole) ?? whole;
      const name = known.get(line) ?? nameOn(line);
      if (types.includes(name)) {
        hasNames = true;
        yield name;
        continue;
      }
      const isSkipped = name === '' || name.startsWith('#') || (!hasNames && HEADER.test(name));
      if (isSkipped) continue;
      if (!hasNames && !typeIn) {
        typeIn = typeColumnOf(line);
        if (typeIn) continue;
      }
      throw new InputError(`${file}:${number}: ${quote(name)} is no type's name. ${suggest(name, types)}`);
    }
  } while (repeat && hasNames);
}
