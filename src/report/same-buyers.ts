import { isDeepStrictEqual } from 'node:util';
import type { Batch } from '../log/format.js';
import { LogReader } from '../log/reader.js';
import { moneyOf } from '../market/money.js';
import { PLUG_IN, type Spec } from '../protocol/spec.js';
import { inRound, turnsOf } from '../protocol/turns.js';
import type { Difference } from './data.js';

/** Behaviours that draw nothing. Any other is taken to draw from the seed. */
const WITHOUT_LUCK = ['rational', 'patient'];

/** A log, and the last of its rounds that is shown. */
export interface ShownLog {
  readonly log: string;
  readonly spec: Spec;
  readonly last: number;
}

/** How a run's buyers first differ from those of a run that is at least as long, from round `from` on. */
export async function differenceOf(
  run: ShownLog,
  reference: ShownLog,
  from: number,
): Promise<Difference | undefined> {
  const differIn = (part: (spec: Spec) => unknown) =>
    !isDeepStrictEqual(part(run.spec), part(reference.spec));
  if (differIn((spec) => [spec.market, moneyOf(spec)])) return { what: 'market', round: from };
  // An author's behaviour is told the scenario's parameters.
  if (differIn(({ behaviour, params }) => [behaviour, behaviour?.kind === PLUG_IN && params]))
    return { what: 'behaviour', round: from };
  const luck = otherLuck(run, reference, from);
  const arrival = await otherArrival(run.log, reference.log, from, luck?.round ?? run.last);
  return arrival ?? luck ?? (run.last < reference.last ? { what: 'length', round: run.last + 1 } : undefined);
}

/** No log holds a behaviour's draws, but they follow from the seed and the round in which it began. */
function otherLuck(run: ShownLog, reference: ShownLog, from: number): Difference | undefined {
  if (WITHOUT_LUCK.includes(run.spec.behaviour?.kind ?? 'rational')) return undefined;
  const luckIn = ({ spec }: ShownLog, round: number) => {
    const { seed, after } = inRound(turnsOf(spec), round).seed;
    return `${after} ${seed}`;
  };
  const round = [...turnsOf(run.spec), ...turnsOf(reference.spec)]
    .map(({ after }) => Math.max(from, after + 1))
    .sort((a, b) => a - b)
    .find((start) => start <= run.last && luckIn(run, start) !== luckIn(reference, start));
  return round === undefined ? undefined : { what: 'luck', round };
}

async function otherArrival(
  log: string,
  otherLog: string,
  from: number,
  to: number,
): Promise<Difference | undefined> {
  const one = new Batches(log);
  const other = new Batches(otherLog);
  try {
    for (let round = from; round <= to; round++) {
      if (round > one.last) await one.reach(round);
      if (round > other.last) await other.reach(round);
      if (one.typeIn(round) !== other.typeIn(round)) return { what: 'types', round };
      if (one.personIn(round) !== other.personIn(round)) return { what: 'persons', round };
    }
    return undefined;
  } finally {
    await one.reader.close();
    await other.reader.close();
  }
}

/** Who came, one batch at a time. Two logs may end their batches in different rounds. */
class Batches {
  readonly reader: LogReader;
  /** The last round of the batch at hand. */
  last = 0;
  #first = 1;
  #batch: Pick<Batch, 'buyers' | 'ids'> = { buyers: '' };

  constructor(log: string) {
    this.reader = new LogReader(log);
  }

  async reach(round: number): Promise<void> {
    if (this.reader.position.line === 0) await this.reader.header();
    while (this.last < round) {
      const record = await this.reader.next();
      if (!record) throw this.reader.damaged('is now the last, though the log was longer a moment ago');
      if (record.kind !== 'rounds') continue;
      this.#batch = record;
      this.#first = this.last + 1;
      this.last += record.buyers.length;
    }
  }

  typeIn(round: number): string {
    return this.#batch.buyers[round - this.#first];
  }

  personIn(round: number): string | number | undefined {
    return this.#batch.ids?.[round - this.#first] ?? undefined;
  }
}
