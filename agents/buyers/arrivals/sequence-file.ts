import { isUtf8 } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import iconv from 'iconv-lite';
import { InputError } from '../../../src/support/errors.js';
import { quote, suggest } from '../../../src/support/text.js';
import { LEGACY_ENCODING } from '../../../src/support/code-page.js';
import { markedEncoding } from '../../../src/support/text-file.js';

const CHUNK = 65_536;
/** How many spellings of the names are remembered, to spare decoding them again. */
const REMEMBERED_LINES = 1000;
const HEADER = /^(type|name|buyer)s?$/i;

/** Opened for each chunk, so that a run which stops early leaves nothing open. */
function chunkAt(path: string, offset: number): Buffer {
  const buffer = Buffer.alloc(CHUNK);
  const descriptor = openSync(path, 'r');
  try {
    return buffer.subarray(0, readSync(descriptor, buffer, 0, CHUNK, offset));
  } finally {
    closeSync(descriptor);
  }
}

/** Lines as the decoder gives them. An overlong one is cut off, since it cannot be a name. */
function* linesOf(path: string, encoding: string): Generator<string> {
  const decoder = iconv.getDecoder(encoding);
  let rest = '';
  let offset = 0;
  for (let chunk = chunkAt(path, 0); chunk.length > 0; chunk = chunkAt(path, offset)) {
    offset += chunk.length;
    // A final "\r" is held back: it may be half of a "\r\n".
    const lines = (rest + decoder.write(chunk)).split(/\r?\n|\r(?!$)/);
    rest = lines.pop() ?? '';
    yield* lines;
    if (rest.length > CHUNK) break;
  }
  yield rest + (decoder.end() ?? '');
}

/** The names in a file that has one on each line, read as they are needed. */
export function* sequenceFile(
  { file, repeat, encoding }: { file: string; repeat: boolean; encoding?: string },
  types: readonly string[],
): Generator<string> {
  const marked = markedEncoding(chunkAt(file, 0), encoding);
  const known = new Map<string, string>();

  // An unmarked file is read byte for byte, and each distinct line is then decoded by itself.
  function nameOn(line: string): string {
    const bytes = Buffer.from(line, 'latin1');
    const text = (marked ? line : iconv.decode(bytes, isUtf8(bytes) ? 'utf-8' : LEGACY_ENCODING))
      .trim()
      .normalize();
    const name = types.includes(text)
      ? text
      : text
          .replace(/^"(.*)"$/, '$1')
          .replaceAll('""', '"')
          .trim();
    if (known.size < REMEMBERED_LINES && types.includes(name)) known.set(line, name);
    return name;
  }

  let hasNames: boolean;
  do {
    hasNames = false;
    let number = 0;
    for (const line of linesOf(file, marked ?? 'latin1')) {
      number++;
      const name = known.get(line) ?? nameOn(line);
      if (types.includes(name)) {
        hasNames = true;
        yield name;
        continue;
      }
      const isSkipped = name === '' || name.startsWith('#') || (!hasNames && HEADER.test(name));
      if (isSkipped) continue;
      throw new InputError(`${file}:${number}: ${quote(name)} is no type's name. ${suggest(name, types)}`);
    }
  } while (repeat && hasNames);
}
