import { departuresOf } from '../games/departures.js';
import { withForesight } from '../games/foresight.js';
import type { Game, GameOptions } from '../games/game.js';
import type { Prepared } from '../games/planned-market.js';
import { planMarket, startGame } from '../games/start.js';
import type { LogFile } from '../log/file.js';
import type { Checkpoint } from '../log/format.js';
import { Tape } from '../log/tape.js';
import type { Round } from '../protocol/messages.js';
import { hasAnyCode } from '../scenario/code.js';
import { codedTurns, type Resolved } from '../scenario/resolve.js';
import { summarise, type Benchmark, type Summary } from '../simulation/summary.js';
import { InputError, RunError } from '../support/errors.js';
import type { RunControl } from './control.js';
import { logOpener, RunLog, type LogTarget, type Parent } from './run-log.js';
import { TimeLimit, type TimeLimitOptions } from './time-limit.js';
import { rememberCode } from './trust.js';

/** `resume`, `branch` and a trace run the learner again for at most this many rounds, if it can save itself. */
const CHECKPOINT_ROUNDS = 2 ** 18;

export interface Opening extends TimeLimitOptions {
  readonly scenario: Resolved;
  readonly game: GameOptions;
  readonly prepared?: Prepared;
  /** Where a new log goes. Without it, none is begun. */
  readonly target?: LogTarget;
}

/** The one life of every run that is played: `open`, `begin`, rounds with checkpoints, `close` and `release`. */
export class LiveRun {
  #file: LogFile | undefined;
  #log: RunLog | undefined;

  private constructor(
    readonly game: Game,
    private readonly opening: Opening,
    private readonly control: RunControl,
    private readonly limit: TimeLimit,
    private readonly openLog?: () => LogFile,
  ) {}

  /** Plans, and starts the agents. It refuses a bad place for the log first, and leaves no file. */
  static async open(opening: Opening, control: RunControl): Promise<LiveRun> {
    const { scenario, prepared, target } = opening;
    const limit = new TimeLimit(opening.timeLimit);
    const openLog = target && logOpener(scenario, target, control.onNote);
    const planned = planMarket(scenario.spec, prepared, control.onProgress);
    const foreseen = await withForesight(scenario, opening.game.start?.round);
    const game = limit.within(() =>
      startGame(foreseen, planned, { onNote: control.onNote, ...opening.game }),
    );
    return new LiveRun(game, opening, control, limit, openLog);
  }

  /** Opens a run for the time of `work`. By default that plays it from its first round to its last. */
  static async during(opening: Opening, control: RunControl, work = playWhole): Promise<Summary> {
    const run = await LiveRun.open(opening, control);
    try {
      return await work(run);
    } finally {
      run.release();
    }
  }

  /** Rounds finished so far. */
  get played(): number {
    return this.game.books.ledger.rounds;
  }

  get isOver(): boolean {
    return this.played === this.game.planned.spec.rounds;
  }

  /** Starts the new log and the observers. */
  async begin(parent?: Parent): Promise<void> {
    const { scenario } = this.opening;
    this.#file = this.openLog?.();
    if (this.#file) {
      codedTurns(scenario).forEach(rememberCode);
      this.#log = RunLog.begin(this.#file, this.game, scenario, parent);
    }
    await this.control.begin(this.game.planned, this.game.books);
  }

  /** In place of `begin`: goes on in the log that it has caught up with. The caller closes that file. */
  async continue(file: LogFile, tape: Tape): Promise<void> {
    this.#log = RunLog.continue(file, this.game, tape);
    await this.control.begin(this.game.planned, this.game.books);
  }

  /** Takes a log's rounds up to `last` as its own. A new log keeps the checkpoints, to be as quick to trace or branch. */
  async catchUp(log: string, last = Infinity): Promise<Tape> {
    const tape = await Tape.open(log);
    const stop = { aborted: last === 0 };
    const onRound = (round: Round) => {
      this.game.catchUp(round, log);
      stop.aborted = round.round === last || this.control.aborted;
    };
    try {
      for await (const record of tape.records()) {
        if (record.kind === 'checkpoint') this.keep(record);
        if (record.kind !== 'rounds') continue;
        this.withinLimit(() => tape.play(record, onRound, stop));
        if (stop.aborted) break;
        tape.reconcile(record, this.game.books.ledger);
        await this.pause();
      }
      return tape;
    } catch (error) {
      throw error instanceof InputError ? error : this.failure(error);
    } finally {
      await tape.reader.close();
    }
  }

  /** Writes a checkpoint that was made after the round just played. */
  keep(checkpoint: Checkpoint | undefined): void {
    this.#log?.checkpoint(checkpoint);
  }

  /** Plays `count` rounds, which must not pass a checkpoint's round. It plays fewer if the run is stopped. */
  play(count: number): void {
    try {
      this.game.play(count, this.control);
      const isDue = this.control.aborted || this.played % CHECKPOINT_ROUNDS === 0;
      if (isDue && this.#log && !this.isOver) this.keep(this.game.checkpoint());
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Plays the rounds that are left in bursts, or until the run is stopped, and closes it. */
  async playToEnd(): Promise<Summary> {
    const { control } = this;
    const { spec } = this.game.planned;
    try {
      while (!this.isOver) {
        await this.pause();
        const untilCheckpoint = CHECKPOINT_ROUNDS - (this.played % CHECKPOINT_ROUNDS);
        const burst = Math.min(control.pacer.slice, untilCheckpoint, spec.rounds - this.played);
        this.withinLimit(() => this.play(burst));
        if (control.aborted) break;
      }
      this.game.close();
      if (hasAnyCode(spec)) await control.awaitLateErrors(this.played, spec.rounds);
    } catch (error) {
      throw this.failure(error);
    }
    return this.close();
  }

  withinLimit(work: () => void): void {
    this.limit.within(work, () => this.played + 1);
  }

  /** Lets signals, progress bars and slow readers have their turn. */
  async pause(): Promise<void> {
    this.limit.extend(await this.control.pause(this.played, this.game.planned.spec.rounds));
  }

  /** Ends the agents' streams and the log, and gives the summary. `known` is the benchmark, if it has been found. */
  close(known?: Benchmark): Summary {
    const { planned, books, list } = this.game;
    const log = this.#log;
    try {
      this.game.close();
      this.flush();
      const found = this.game.score(known);
      const score = log?.end(found) ?? found;
      this.control.onEnd?.(score.totals);
      const prices = log?.prices ?? list.prices;
      const about = { departures: departuresOf(planned.spec), prices, log: log?.file.path ?? null };
      return summarise(planned, books.ledger, score, about);
    } catch (error) {
      throw this.failure(error);
    }
  }

  /** Writes the rounds that the log still holds back. */
  flush(): void {
    this.#log?.flush();
  }

  /** The rounds before a failure stay in the log, and the error says where that is. */
  failure(error: unknown): RunError {
    this.flush();
    const failure = error instanceof RunError ? error : new RunError(this.played, error);
    failure.log = this.#log?.file.path;
    return failure;
  }

  /** Gives up the log's file and its lock, however the run ended. */
  release(): void {
    try {
      this.flush();
    } finally {
      this.game.endSellers();
      this.#file?.close();
      this.#file = undefined;
    }
  }
}

async function playWhole(run: LiveRun): Promise<Summary> {
  await run.begin();
  return run.playToEnd();
}
