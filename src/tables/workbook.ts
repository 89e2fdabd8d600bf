import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { InputError } from '../support/errors.js';
import { LIMITS, MEGABYTE } from '../support/limits.js';
import { grouped } from '../support/text.js';
import { cellOf, type Sheet } from './grid.js';
import { UNCALCULATED } from './numbers.js';

/** Deflate packs at most about 1,000 to 1, so a piece this small cannot unpack far past the limit. */
const PIECE_BYTES = 4096;
/** The parts that hold cells, and say what they mean. Pictures and charts are never unpacked. */
const NEEDED =
  /^(\[Content_Types\]\.xml|_rels\/.*|xl\/(_rels\/)?[^/]+\.(xml|rels)|xl\/worksheets\/[^/]+\.xml)$/;
const LETTERS = 26;
/** A cell with a formula and no result. One of the type "str" has the empty text as its result. */
const BARE_FORMULA =
  /<c (?![^<>]*t="str")[^<>]*?(r="\w+")[^<>]*><f\b[^<>]*(?:\/>|>[^<]*<\/f>)(?:<v ?\/>|<v><\/v>)?<\/c>/g;

export async function sheetsOf(path: string, bytes: Buffer): Promise<Sheet[]> {
  try {
    // Packed again without compression, so that the library reads only what has been measured.
    const sheets = await readWorkbook(Buffer.from(zipSync(partsOf(path, bytes), { level: 0 })));
    return sheets.map(({ sheet, data }) => ({
      name: cellOf(sheet),
      rows: data
        .map((cells, k) => ({ line: k + 1, cells: cells.map(cellOf) }))
        .filter(({ cells }) => cells.some(Boolean)),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      `${path} is an archive, but no whole .xlsx workbook. Open it, and save the table in it as CSV or .xlsx.`,
      { cause: error },
    );
  }
}

/** The sizes that an archive states may be false, so the bytes are counted as they come out. */
function partsOf(path: string, bytes: Buffer): Record<string, Uint8Array> {
  const chunks = new Map<string, Uint8Array[]>();
  let total = 0;
  const unzip = new Unzip((part) => {
    if (!NEEDED.test(part.name)) return;
    const own: Uint8Array[] = [];
    chunks.set(part.name, own);
    part.ondata = (error, chunk) => {
      if (error) throw error;
      total += chunk.length;
      if (total <= LIMITS.curvesBytes) return void own.push(chunk);
      throw new InputError(
        `${path} unpacks to over ${LIMITS.curvesBytes / MEGABYTE} MB, the limit. Save only the sheet with the table, as CSV.`,
      );
    };
    part.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    unzip.push(bytes.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= bytes.length);

  const parts: Record<string, Uint8Array> = {};
  let cells = 0;
  for (const [name, own] of chunks) {
    const xml = Buffer.concat(own).toString('latin1');
    if (name.includes('worksheets/')) cells += extentOf(xml);
    // The library gives an empty cell for an error and for a bare formula, so both are handed to it as text.
    const named = xml.replace(BARE_FORMULA, `<c $1 t="e"><v>${UNCALCULATED}</v></c>`);
    parts[name] = Buffer.from(named.replace(/(<c [^<>]*)t="e"/g, '$1t="str"'), 'latin1');
  }
  if (cells <= LIMITS.cells) return parts;
  throw new InputError(
    `${path} spans over ${grouped(LIMITS.cells)} cells, the limit. Clear the cells far from the table, or save it as CSV.`,
  );
}

/** The library fills the whole rectangle up to a sheet's farthest cell, however few are in it. */
function extentOf(xml: string): number {
  let rows = 0;
  let columns = 1;
  for (const [, letters, row] of xml.matchAll(/\br\s*=\s*["']([A-Z]*)(\d+)["']/g)) {
    rows = Math.max(rows, Number(row));
    const column = [...letters].reduce((number, letter) => number * LETTERS + parseInt(letter, 36) - 9, 0);
    columns = Math.max(columns, column);
  }
  return rows * columns;
}
