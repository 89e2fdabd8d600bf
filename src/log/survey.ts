import type { Checkpoint, Header } from './format.js';
import { LogReader } from './reader.js';

export interface Survey {
  readonly header: Header;
  /** The checksum of the header's line, by which a branch knows its parent. */
  readonly sum: string;
  /** The rounds that were read. */
  readonly rounds: number;
  /** The last one among them. */
  readonly checkpoint?: Checkpoint;
  readonly isComplete: boolean;
  /** Whether a buyer among them has an id, or gave another type. The header of a piped log may not say so. */
  readonly hasPersons: boolean;
}

/** Checks a log's lines, without playing them, until it is past round `upTo`. */
export async function survey(log: string, upTo = Infinity): Promise<Survey> {
  const reader = new LogReader(log);
  try {
    const header = await reader.header();
    const { sum } = reader.position;
    let rounds = 0;
    let checkpoint: Checkpoint | undefined;
    let isComplete = false;
    let hasPersons = false;
    while (rounds <= upTo) {
      const record = await reader.next();
      if (!record) break;
      if (record.kind === 'rounds') rounds += record.buyers.length;
      if (record.kind === 'rounds' && (record.ids ?? record.as)) hasPersons = true;
      if (record.kind === 'checkpoint') checkpoint = record;
      isComplete = record.kind === 'end';
    }
    return { header, sum, rounds, checkpoint, isComplete, hasPersons };
  } finally {
    await reader.close();
  }
}
