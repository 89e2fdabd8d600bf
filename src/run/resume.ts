import { InputError } from '../support/errors.js';
import { LogFile } from '../log/file.js';
import type { Checkpoint, Header } from '../log/format.js';
import { isGzipped } from '../log/lines.js';
import { LogReader } from '../log/reader.js';
import { Tape } from '../log/tape.js';
import { RoundWriter } from '../log/writer.js';
import type { Round } from '../protocol/messages.js';
import type { Summary } from '../simulation/summary.js';
import { createArrivals } from './cast.js';
import { loggedCode, type CodeOptions } from './code.js';
import { follower } from './follow.js';
import { finish } from './perform.js';
import { replayOn } from './replay.js';
import { Setting } from './setting.js';
import { Simulation, type EngineOptions } from './simulation.js';
import { launch, Stage, type Run, type StageOptions } from './stage.js';

export interface ResumeOptions extends StageOptions, EngineOptions, CodeOptions {}

const CURE = 'It draws on something other than its random stream, or its save() leaves something out.';

/** Finishes an interrupted run in its own log. The events are those of the rounds that were left. */
export function resume(log: string, options: ResumeOptions = {}): Run {
  return launch((stage) => resumeOn(stage, log, options), options);
}

async function resumeOn(stage: Stage, log: string, options: ResumeOptions): Promise<Summary> {
  const { header, checkpoint, isComplete } = await survey(log);
  if (isComplete) {
    options.onNote?.(`${log} is complete already.`);
    return replayOn(new Stage({}), log, {});
  }
  if (await isGzipped(log))
    throw new InputError(`${log} is gzipped, and a resumed log must grow. Unzip it first.`);
  const file = LogFile.reopen(log);
  let tape: Tape | undefined;
  try {
    const scenario = { ...header, code: await loggedCode(log, header, options, 'resume') };
    tape = await Tape.open(log);
    const setting = new Setting(header.spec, header, options.onProgress);
    const [ledger, arrivals] = [setting.createLedger(), createArrivals(scenario)];
    const simulation = new Simulation(scenario, setting, options);
    if (checkpoint) simulation.restore(checkpoint);
    const follow = follower(simulation, CURE);

    // Buyers are simply drawn again: that is cheap, works for any generator, and shows if they have changed.
    const catchUp = (round: Round) => {
      if (arrivals() !== round.type) {
        throw new InputError(
          `${log}: the buyers now differ from the log at round ${round.round}. An adversary must depend on its ` +
            'seed alone. Restore what it reads, or start a new run.',
        );
      }
      ledger.record(round);
      if (round.round > (checkpoint?.round ?? 0)) follow(round);
    };
    for (let record; !stage.aborted && (record = await tape.next());) {
      if (record.kind !== 'rounds') continue;
      tape.play(record, catchUp);
      tape.reconcile(record, ledger);
      await stage.pause(tape.rounds, header.spec.rounds);
    }
    // Stopped while catching up, or finished by its first process meanwhile: the log stays as it is.
    if (stage.aborted || tape.end) return await replayOn(new Stage({}), log, {});

    file.cut(tape.reader.position);
    simulation.rounds.listen((round) => ledger.record(round));
    const writer = new RoundWriter(file, ledger, tape.curves, header.candidates.length);
    return await finish(
      { setting, simulation, arrivals, ledger, prices: header.prices, log: { file, writer } },
      stage,
    );
  } finally {
    await tape?.reader.close();
    file.close();
  }
}

/** Checks every line, and finds the last checkpoint. */
async function survey(
  log: string,
): Promise<{ header: Header; checkpoint?: Checkpoint; isComplete: boolean }> {
  const reader = new LogReader(log);
  try {
    const header = await reader.header();
    let [checkpoint, isComplete] = [undefined as Checkpoint | undefined, false];
    for (let record; (record = await reader.next());) {
      if (record.kind === 'checkpoint') checkpoint = record;
      isComplete = record.kind === 'end';
    }
    return { header, checkpoint, isComplete };
  } finally {
    await reader.close();
  }
}
