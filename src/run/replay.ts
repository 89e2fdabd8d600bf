import { InputError } from '../support/errors.js';
import { Tape } from '../log/tape.js';
import { Channel } from '../protocol/channel.js';
import type { Round } from '../protocol/messages.js';
import { summarise, totalsOf, type Summary } from '../simulation/summary.js';
import { grouped } from '../support/text.js';
import { resolveScenario, type Resolved } from '../scenario/resolve.js';
import type { Overrides } from '../scenario/types.js';
import { loggedCode, type CodeOptions } from './code.js';
import { follower } from './follow.js';
import { Setting } from './setting.js';
import { Simulation } from './simulation.js';
import { launch, type Run, type Stage, type StageOptions } from './stage.js';

export interface ReplayOptions extends StageOptions, CodeOptions {
  /** The first and last round of the events and the totals. */
  readonly from?: number;
  readonly to?: number;
  /** Run the logged learner again, and fail at the first round in which it differs from the log. */
  readonly verify?: boolean;
  /** Send the logged buyers to this learner instead. */
  readonly learner?: Overrides['learner'];
}

/** Turns a log back into the events of its run, recomputing every purchase and total. */
export function replay(log: string, options: ReplayOptions = {}): Run {
  return launch((stage) => replayOn(stage, log, options), options);
}

export async function replayOn(stage: Stage, log: string, options: ReplayOptions): Promise<Summary> {
  const tape = await Tape.open(log);
  try {
    return await playTape(tape, stage, options);
  } finally {
    await tape.reader.close();
  }
}

async function playTape(tape: Tape, stage: Stage, options: ReplayOptions): Promise<Summary> {
  const { header, reader } = tape;
  const { from = 1, to = Infinity } = options;
  checkWindow(from, to, header.spec.rounds);
  const scenario = await scenarioToRun(tape, options);
  const spec = scenario?.spec ?? header.spec;
  const setting = new Setting(spec, header, options.onProgress);

  // The log's own totals are always checked in full, whatever part of whose rounds is shown.
  const logged = setting.createLedger();
  const isPlain = from === 1 && to >= spec.rounds && options.learner === undefined;
  const ledger = isPlain ? logged : setting.createLedger();
  const shown = new Channel<Round>();
  const show = (round: Round) => {
    if (round.round < from || round.round > to) return;
    if (!isPlain) ledger.record(round);
    shown.send(round);
  };

  let next = show;
  if (scenario) {
    const hindsight =
      spec.learner.kind === 'oracle' ? await arrivalsIn(reader.path, options.verify) : undefined;
    const simulation = new Simulation(scenario, setting, { ...options, engine: 'table', hindsight });
    simulation.rounds.listen(show);
    const cure = 'Its code differs, or it draws on something other than its random stream.';
    next = follower(simulation, options.verify ? cure : undefined);
  }
  const prices = options.learner === undefined ? header.prices : setting.prices.report;

  const onRound = (round: Round) => {
    logged.record(round);
    next(round);
  };

  await stage.begin(setting, shown, ledger);
  for (let record; !stage.aborted && (record = await tape.next());) {
    if (record.kind === 'rounds') tape.play(record, onRound, stage);
    if (record.kind !== 'checkpoint' && !stage.aborted) tape.reconcile(record, logged);
    await stage.pause(tape.rounds, spec.rounds);
  }
  if (!tape.end && !stage.aborted) {
    options.onNote?.(
      `${reader.path} is incomplete: line ${reader.position.line + 1} is missing or cut short, ` +
        `after round ${grouped(tape.rounds)} of ${grouped(spec.rounds)}.`,
    );
  }

  const best =
    tape.end && ledger.rounds === tape.rounds
      ? { offer: tape.offer(tape.end.best.steps), upperBound: tape.end.best.upperBound }
      : setting.benchmark(ledger);
  const totals = totalsOf(spec, ledger, best, tape.end !== undefined);
  stage.onEnd?.(totals);
  return summarise({ spec, market: setting.market, prices, log: reader.path }, ledger, best, totals);
}

function checkWindow(from: number, to: number, rounds: number): void {
  if (!Number.isInteger(from) || from < 1 || from > rounds) {
    throw new InputError(`--from: ${from} is not a round of this run. Use 1 to ${grouped(rounds)}.`);
  }
  if (!(to >= from)) throw new InputError(`--to: ${to} is before round ${from}. Use a later round.`);
}

/** What to run against the logged buyers, if anything. */
async function scenarioToRun(
  { header, reader }: Tape,
  options: ReplayOptions,
): Promise<Resolved | undefined> {
  const { learner, verify } = options;
  if (learner === undefined) {
    return verify ? { ...header, code: await loggedCode(reader.path, header, options, 'verify') } : undefined;
  }
  if (verify)
    throw new InputError(
      '--verify runs the logged learner, so drop --learner. Name its file with --plug-in.',
    );
  const other = await resolveScenario({ market: header.spec.market }, { learner });
  return { spec: { ...header.spec, learner: other.spec.learner }, sources: other.sources, code: other.code };
}

/** How many of each type a log holds. The oracle of an unfinished run knew of more, so it cannot be checked on these. */
async function arrivalsIn(log: string, verify = false): Promise<number[] | undefined> {
  const { types, complete, rounds } = await replay(log).summary;
  return rounds > 0 && (complete || !verify) ? types.map(({ arrivals }) => arrivals) : undefined;
}
