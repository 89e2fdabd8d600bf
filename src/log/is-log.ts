import { chunksOf } from '../support/files.js';
import { LOG_FORMAT } from './format.js';

/** Loose enough for a log that was saved again in another layout, or as UTF-16, and must not pass for curves. */
const MARK = new RegExp(`"format":\\s*"${LOG_FORMAT}"`);

export function isLog(path: string): boolean {
  if (/\.jsonl\.gz$/i.test(path)) return true;
  const [start] = chunksOf(path);
  return MARK.test(start?.toString('latin1').replaceAll('\0', '') ?? '');
}
