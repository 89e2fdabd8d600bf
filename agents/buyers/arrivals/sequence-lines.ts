import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { LEGACY_ENCODING } from '../../../src/support/code-page.js';
import { InputError } from '../../../src/support/errors.js';
import { chunksOf } from '../../../src/support/files.js';
import { markedEncoding } from '../../../src/support/text-file.js';

/** A row of `replay --csv` holds a whole curve. */
const LONGEST_LINE = 2 ** 20;
const BEYOND_ASCII = /[\x80-\xff]/;

/** A file's lines, read as they are needed. */
export function* linesOfSequence(path: string, encoding?: string): Generator<string> {
  const head = chunksOf(path).next().value ?? Buffer.alloc(0);
  const marked = markedEncoding(head, encoding);
  if (!marked && head.includes(0))
    throw new InputError(`${path} is not a text file. If it is a workbook, save the table in it as CSV.`);
  // An unmarked file is read byte for byte, and each line is then decoded by itself.
  const decoder = iconv.getDecoder(marked ?? 'latin1');
  const decoded = (line: string) => (marked || !BEYOND_ASCII.test(line) ? line : decodedAlone(line));
  let rest = '';
  let count = 0;
  for (const chunk of chunksOf(path)) {
    // A final "\r" is held back: it may be half of a "\r\n".
    const lines = (rest + decoder.write(chunk)).split(/\r?\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    count += lines.length;
    for (const line of lines) yield decoded(line);
    if (rest.length > LONGEST_LINE)
      throw new InputError(
        `${path}:${count + 1}: this line is over 1 MB long. Put each buyer on a line of her own.`,
      );
  }
  // Old DOS programs end a file with Ctrl-Z.
  const last = rest + (decoder.end() ?? '');
  yield decoded(last.endsWith('\x1a') ? last.slice(0, -1) : last);
}

function decodedAlone(line: string): string {
  const bytes = Buffer.from(line, 'latin1');
  return iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING);
}
