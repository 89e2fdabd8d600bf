import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { PlannedMarket } from '../games/planned-market.js';
import { Tape } from '../log/tape.js';
import { Books, type RoundListener } from '../simulation/books.js';
import { Ledger } from '../simulation/ledger.js';
import { summarise, totalsOf, type Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { isStream } from '../support/files.js';
import { grouped, type Destination } from '../support/text.js';
import { RunControl, type ControlOptions } from '../lifecycle/control.js';
import { csvObserver } from './replay/csv.js';
import { departuresOf } from '../games/departures.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import { asLogged } from './replay/as-logged.js';
import { withOtherSeller } from './replay/other-seller.js';
import type { ReplayedSeller, SellerOptions } from './replay/seller.js';

export interface ReplayOptions extends ControlOptions, SellerOptions {
  /** Gets a row of CSV for each round. */
  readonly csv?: Destination;
}

/** Turns a log back into the events of its run, recomputing every purchase and total. */
export function replay(log: string, options: ReplayOptions = {}): Run {
  return runHandle((control) => replayWith(control, log, options), options);
}

export async function replayWith(control: RunControl, log: string, options: ReplayOptions): Promise<Summary> {
  if (!options.csv || !isStream(log)) return replayFile(control, { name: log, path: log }, options);
  // The rows need the best curve in hindsight, so the log is read twice.
  const folder = mkdtempSync(join(tmpdir(), 'datamarket-'));
  try {
    const path = join(folder, 'run.jsonl');
    await pipeline(createReadStream(log), createWriteStream(path));
    return await replayFile(control, { name: log, path }, options);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function replayFile(
  control: RunControl,
  log: { name: string; path: string },
  options: ReplayOptions,
): Promise<Summary> {
  const { from = 1, to = Infinity, csv, learner, scenario } = options;
  const readAhead = (window = {}) => {
    if (isStream(log.path))
      throw new InputError(
        `${log.name} is a pipe, and the oracle must read it twice. Save it as a file first.`,
      );
    return replayFile(new RunControl(), log, window);
  };
  // Rivals answer another learner with other curves, which have another best reply.
  // A damaged log gets its rows up to the damage, without regret, and then its error.
  const findBest = () =>
    readAhead({ from, to, ...(tape.header.spec.rivals && { learner, scenario }) }).then(
      ({ optimalSteps }) => optimalSteps,
      () => undefined,
    );
  const tape = await Tape.open(log.path, log.name);
  if (csv) control.observers.push(csvObserver(csv, findBest, { path: log.path, header: tape.header }));
  let seller: ReplayedSeller | undefined;
  try {
    checkWindow(from, to, tape.header.spec.rounds);
    const show: RoundListener = (round) => {
      if (round.round >= from && round.round <= to) shown.record(round);
    };
    const sell = options.learner === undefined ? asLogged : withOtherSeller;
    seller = await sell({ tape, path: log.path, window: { from, to }, show, readAhead }, options);
    const shown = new Books(seller.planned.createLedger());
    const isAllShown = from === 1 && to >= tape.header.spec.rounds && options.learner === undefined;
    await playTape(tape, seller, { shown, isAllShown }, control);
    const sold = seller.finish();
    const hasRunLearner = options.learner !== undefined || options.verify || options.trace;
    if (hasRunLearner) await control.awaitLateErrors(tape.rounds, tape.header.spec.rounds);
    if (!tape.end && !control.aborted) options.onNote?.(describeCut(tape));
    return closeReplay(tape, seller.planned, sold, shown, control);
  } finally {
    seller?.release?.();
    await tape.reader.close();
  }
}

async function playTape(
  tape: Tape,
  { planned, begin, onRound }: ReplayedSeller,
  { shown, isAllShown }: { shown: Books; isAllShown: boolean },
  control: RunControl,
): Promise<void> {
  const { rounds } = planned.spec;
  // The log's own totals are always checked in full, whatever part of whose rounds is shown.
  const logged = isAllShown ? shown.ledger : new Ledger(planned.market.types.length);
  const onLogged: RoundListener = (round) => {
    if (!isAllShown) logged.record(round);
    onRound(round);
  };
  await begin?.();
  await control.begin(planned, shown);
  for await (const record of tape.records()) {
    if (record.kind === 'rounds') tape.play(record, onLogged, control);
    if (control.aborted) break;
    if (record.kind !== 'checkpoint') tape.reconcile(record, logged);
    await control.pause(tape.rounds, rounds);
    if (control.aborted) break;
  }
}

function closeReplay(
  tape: Tape,
  planned: PlannedMarket,
  { prices, candidateRegret, log, best: known }: ReturnType<ReplayedSeller['finish']>,
  { ledger }: Books,
  control: RunControl,
): Summary {
  const whole = ledger.rounds === tape.rounds ? known : undefined;
  const best = whole ?? planned.benchmark(ledger);
  const totals = totalsOf(ledger, best, tape.end !== undefined);
  control.onEnd?.(totals);
  const score = { best, totals, candidateRegret: whole && candidateRegret };
  return summarise(planned, ledger, score, { departures: departuresOf(planned.spec), prices, log });
}

/** A run that was stopped, or whose seller left, ends in a whole line. That is no damage. */
function describeCut({ reader, rounds, header }: Tape): string {
  const place = `after round ${grouped(rounds)} of ${grouped(header.spec.rounds)}`;
  if (!reader.isCut && rounds < header.spec.rounds)
    return `${reader.path} is of a run that stopped ${place}.`;
  return `${reader.path} is incomplete: line ${reader.position.line + 1} is missing or cut short, ${place}.`;
}

function checkWindow(from: number, to: number, rounds: number): void {
  if (!Number.isInteger(from) || from < 1 || from > rounds) {
    throw new InputError(`--from: ${from} is not a round of this run. Use 1 to ${grouped(rounds)}.`);
  }
  if (!(to >= from)) throw new InputError(`--to: ${to} is before round ${from}. Use a later round.`);
}
