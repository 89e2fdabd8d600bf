import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import iconv from 'iconv-lite';
import { guessCodePage, LEGACY_ENCODING } from './code-page.js';
import { fileProblem, InputError } from './errors.js';
import { MEGABYTE } from './limits.js';
import { grouped, quote } from './text.js';

/** Refuses anything but an ordinary file within the limit, before it is read. */
export function checkFile(path: string, limit: number): void {
  let problem: string | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) problem = stats.isDirectory() ? 'it is a folder' : 'it is not an ordinary file';
    else if (stats.size > limit) {
      const megabytes = (bytes: number) => grouped(Math.ceil(bytes / MEGABYTE));
      throw new InputError(
        `${path} has ${megabytes(stats.size)} MB, over the limit of ${megabytes(limit)} MB for such a file. Use a smaller one.`,
      );
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    problem = fileProblem(error);
  }
  if (problem) throw new InputError(`cannot read ${path}: ${problem}. Check the path.`);
}

/** The encoding that the user named, or that a file's first bytes give away. */
export function markedEncoding(head: Buffer, given?: string): string | undefined {
  if (given !== undefined && !iconv.encodingExists(given)) {
    throw new InputError(
      `encoding: ${quote(given)} is unknown. Use a name such as utf-8, windows-1250 or shift_jis.`,
    );
  }
  if (given) return given;
  const start = head.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('fffe') || /^(?!00)..00(?!00)..00/.test(start)) return 'utf-16le';
  if (start.startsWith('feff') || /^00(?!00)..00(?!00)../.test(start)) return 'utf-16be';
  return undefined;
}

/** Text in whichever form of Unicode its first bytes show, changed in no other way. */
export function decodeUnicode(bytes: Buffer): string {
  return iconv.decode(bytes, markedEncoding(bytes) ?? 'utf-8');
}

/** With a name in UTF-8 on one line and a stray byte on another, any single decoding would garble one. */
function refuseMixedEncodings(path: string, bytes: Buffer, guess: string): void {
  const lines = bytes.toString('latin1').split('\n');
  const accented = [...lines.keys()].filter((k) => /[\x80-\xff]/.test(lines[k]));
  const isGood = (k: number) => isUtf8(Buffer.from(lines[k], 'latin1'));
  const good = accented.find(isGood);
  const bad = accented.find((k) => !isGood(k));
  if (good === undefined || bad === undefined) return;
  // In a code page of two bytes a letter, a short name is valid UTF-8 now and then by chance.
  if (guess !== LEGACY_ENCODING && accented.filter(isGood).length < accented.length / 2) return;
  throw new InputError(
    `${path}:${bad + 1}: this line is not UTF-8, but line ${good + 1} is. Retype it, and save the file as UTF-8.`,
  );
}

export function readBytes(path: string, limit: number): Buffer {
  checkFile(path, limit);
  try {
    return readFileSync(path);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${fileProblem(error)}. Check the file.`);
  }
}

/** A text file's bytes as people save them, with "\n" for every kind of line break. */
export function decodeText(
  path: string,
  bytes: Buffer,
  onNote?: (note: string) => void,
  given?: string,
): string {
  const known = markedEncoding(bytes, given) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  const encoding = known ?? guessCodePage(bytes);
  const text = iconv.decode(bytes, encoding);
  if (text.includes('\0')) {
    throw new InputError(
      `${path} is not a text file. If it is a workbook or an archive, save the table in it as CSV or .xlsx.`,
    );
  }
  if (!known) {
    refuseMixedEncodings(path, bytes, encoding);
    onNote?.(
      `${path} is not UTF-8. Its encoding was guessed: ${encoding}. If names look wrong, save it as UTF-8.`,
    );
  }
  // Old DOS programs end a file with Ctrl-Z.
  return (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r+\n|\r/g, '\n').normalize();
}
