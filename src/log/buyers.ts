import { Gunzip } from 'fflate';
import { typeNames } from '../market/market.js';
import { chunksOf } from '../support/files.js';
import { ALPHABET } from './format.js';
import { GZIP_MARK, LineSplitter, type Line } from './lines.js';
import { LogReader } from './reader.js';

/** The type of each of a log's buyers, by name. Rounds do not wait, so this reads without promises. */
export function* loggedBuyers(path: string): Generator<string> {
  const reader = new LogReader(path);
  const lines = logLines(path);
  const names = typeNames(reader.headerIn(lines.next().value as Line | undefined).spec.market);
  const byLetter = new Map(names.map((name, type) => [ALPHABET[type], name]));
  for (const line of lines) {
    const record = line.bytes.length > 0 ? reader.recordIn(line) : undefined;
    for (const letter of record?.kind === 'rounds' ? record.buyers : '') {
      const name = byLetter.get(letter);
      if (name === undefined) throw reader.damaged('has a buyer of no known type');
      yield name;
    }
  }
}

function* logLines(path: string): Generator<Line, void> {
  const splitter = new LineSplitter(path);
  const unzipped: Buffer[] = [];
  const gunzip = new Gunzip((bytes) => unzipped.push(Buffer.from(bytes)));
  let isZipped: boolean | undefined;
  for (const chunk of chunksOf(path)) {
    isZipped ??= chunk.subarray(0, GZIP_MARK.length).equals(GZIP_MARK);
    if (isZipped) gunzip.push(chunk);
    for (const bytes of isZipped ? unzipped.splice(0) : [chunk]) yield* splitter.push(bytes);
  }
  yield* splitter.end();
}
