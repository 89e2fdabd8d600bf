import { typeNames } from '../market/market.js';
import type { Buyer } from '../protocol/buyers.js';
import { positionOf } from './format.js';
import { logLines, type Line } from './lines.js';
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
