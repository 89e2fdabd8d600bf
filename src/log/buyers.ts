import { Gunzip } from 'fflate';
import { typeNames } from '../market/market.js';
import type { Buyer } from '../protocol/buyers.js';
import { chunksOf } from '../support/files.js';
import { positionOf } from './format.js';
import { GZIP_MARK, LineSplitter, type Line } from './lines.js';
import { LogReader } from './reader.js';

/** Each of a log's buyers, as arrivals give her. Rounds do not wait, so this reads without promises. */
export function* loggedBuyers(path: string): Generator<Buyer> {
  const reader = new LogReader(path);
  const lines = logLines(path);
  const names = typeNames(reader.headerIn(lines.next().value as Line | undefined).spec.market);
  for (const line of lines) {
    const record = line.bytes.length > 0 ? reader.recordIn(line) : undefined;
    if (record?.kind !== 'rounds') continue;
    for (let at = 0; at < record.buyers.length; at++) {
      const type = names[positionOf(record.buyers, at)] as string | undefined;
      if (type === undefined) throw reader.damaged('has a buyer of no known type');
      const id = record.ids?.[at] ?? undefined;
      yield id === undefined ? type : { type, id };
    }
  }
}

export function* logLines(path: string): Generator<Line, void> {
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
