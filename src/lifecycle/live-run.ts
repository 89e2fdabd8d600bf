import type { LogFile } from '../log/file.js';
import type { Resolved } from '../scenario/resolve.js';
import type { Reporting } from '../scenario/types.js';
import { summarise, totalsOf, type Benchmark, type Summary } from '../simulation/summary.js';
import { RunError } from '../support/errors.js';
import { hindsightFor } from '../games/buyers.js';
import type { RunControl } from './control.js';
import { departuresOf } from '../games/departures.js';
import type { EngineOptions } from '../games/engines.js';
import { MarketRun } from '../games/solo/game.js';
import { PlannedMarket, type Prepared } from '../games/planned-market.js';
import { CHECKPOINT_ROUNDS, RunLog } from './run-log.js';
import { TimeLimit, type TimeLimitOptions } from './time-limit.js';

/** A run that is ready for its next round. */
interface Underway {
  readonly run: MarketRun;
  readonly limit: TimeLimit;
  readonly log?: RunLog;
}

interface PlayOptions extends EngineOptions, Reporting, TimeLimitOptions {
  readonly prepared?: Prepared;
  /** Called once the planning is done, so that an interrupted plan leaves no file. */
  readonly openLog?: () => LogFile;
}

/** Plays a scenario from its first round. */
export async function playFromStart(
  scenario: Resolved,
  control: RunControl,
  options: PlayOptions,
): Promise<Summary> {
  const planned = new PlannedMarket(scenario.spec, options.prepared, options.onProgress);
  const limit = new TimeLimit(options.timeLimit);
  const hindsight = await hindsightFor(scenario);
  const run = limit.within(() => new MarketRun(scenario, planned, { ...options, hindsight }));
  const file = options.openLog?.();
  try {
    const log = file && RunLog.begin(file, run, scenario);
    await control.begin(planned, run.books);
    return await playToEnd({ run, limit, log }, control);
  } finally {
    file?.close();
  }
}

/** Plays the rounds that are left, or until the run is stopped, and closes the accounts. */
export async function playToEnd(underway: Underway, control: RunControl): Promise<Summary> {
  const { run, log } = underway;
  try {
    await playInBursts(underway, control);
    run.close();
    if (run.hasCode) await control.awaitLateErrors(run.played, run.planned.spec.rounds);
    return closeAccounts(run, log, control.onEnd);
  } catch (error) {
    throw failureOf(error, run, log);
  }
}

export function closeAccounts(
  run: MarketRun,
  log: RunLog | undefined,
  onEnd?: RunControl['onEnd'],
  known?: Benchmark,
): Summary {
  const { planned, prices } = run;
  const { spec, market } = planned;
  const { ledger } = run.books;
  log?.flush();
  const best = known ?? planned.benchmark(ledger);
  const totals = totalsOf(spec, ledger, best, run.played === spec.rounds);
  // A log from before version 3 has no place for it, and its replay must give this summary.
  const candidateRegret = log && log.version < 3 ? undefined : run.candidateRegret(best, totals);
  if (totals.complete) log?.end(totals, best, candidateRegret);
  onEnd?.(totals);
  const about = { spec, market, departures: departuresOf(spec), prices, candidateRegret };
  return summarise({ ...about, log: log?.file.path ?? null }, ledger, best, totals);
}

/** The rounds before a failure stay in the log, and the error says where that is. */
export function failureOf(error: unknown, run: MarketRun, log: RunLog | undefined): RunError {
  log?.flush();
  const failure = error instanceof RunError ? error : new RunError(run.played, error);
  failure.log = log?.file.path;
  return failure;
}

async function playInBursts({ run, limit, log }: Underway, control: RunControl): Promise<void> {
  const { rounds } = run.planned.spec;
  while (run.played < rounds) {
    limit.extend(await control.pause(run.played, rounds));
    const untilCheckpoint = CHECKPOINT_ROUNDS - (run.played % CHECKPOINT_ROUNDS);
    const burst = Math.min(control.pacer.slice, untilCheckpoint, rounds - run.played);
    limit.within(
      () => run.play(burst, control),
      () => run.played + 1,
    );
    if (run.played === rounds) return;
    if (control.aborted || run.played % CHECKPOINT_ROUNDS === 0) log?.checkpoint();
    if (control.aborted) return;
  }
}
