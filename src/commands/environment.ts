import { offerMaker } from '../../agents/seller/offers.js';
import type { Candidate, Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { LearnerContext, LearnerDefinition } from '../protocol/learner.js';
import type { Feedback } from '../protocol/messages.js';
import { EXTERNAL } from '../protocol/spec.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { RunControl } from '../lifecycle/control.js';
import type { EngineOptions } from '../games/engines.js';
import { MarketRun } from '../games/solo/game.js';
import { PlannedMarket } from '../games/planned-market.js';
import { closeAccounts, failureOf } from '../lifecycle/live-run.js';
import { logOpener, RunLog, type LogOptions } from '../lifecycle/run-log.js';

/** A caller may take its time over each round, so those that it has played are written this often. */
const FLUSH_MS = 1000;

export interface EnvironmentOptions
  extends Omit<Overrides, 'learner'>, EngineOptions, Reporting, LogOptions {}

/** A market in which the caller is the seller, and owns the loop. */
export interface Environment {
  /** All that a plug-in learner is told, and no more. */
  readonly context: LearnerContext;
  /** Plays one round. A bad curve throws an `InputError`, and plays nothing. */
  readonly step: (curve: readonly Step[] | Candidate) => Feedback;
  /** Ends the run, early or after its last round, and gives its summary. */
  readonly close: () => Summary;
}

/** The environments with open logs. A program that exits without closing them still leaves every round. */
const unclosed = new Set<() => void>();
const leaveAll = () => unclosed.forEach((leave) => leave());

export function environment(source: Source, options: EnvironmentOptions = {}): Promise<Environment> {
  return environmentWith(new RunControl(), source, options);
}

export async function environmentWith(
  control: RunControl,
  source: Source,
  options: EnvironmentOptions,
): Promise<Environment> {
  if ((options as Overrides).learner !== undefined)
    throw new InputError('--learner: here the caller is the seller. Drop it.');
  let context!: LearnerContext;
  let posted: Offer;
  let heard: Feedback;
  const caller: LearnerDefinition = {
    name: EXTERNAL,
    create(given) {
      context = given;
      return { post: () => posted, observe: (feedback) => void (heard = feedback) };
    },
  };
  const resolved = await resolveScenario(source, { ...options, learner: caller });
  const scenario = { ...resolved, spec: { ...resolved.spec, learner: { kind: EXTERNAL } } };
  const { spec, sources } = scenario;
  const openLog = logOpener(
    spec,
    options,
    sources.files.map(({ path }) => path),
  );
  const planned = new PlannedMarket(spec, {}, options.onProgress);
  // An actor would take longer over a round than most callers do.
  const { engine = options.inspect ? 'xstate' : 'table' } = options;
  const run = new MarketRun(scenario, planned, { ...options, engine });
  const file = openLog?.();
  const log = file && RunLog.begin(file, run, scenario);
  await control.begin(planned, run.books);

  const toOffer = offerMaker(planned.market);
  let outcome: { summary: Summary } | { failure: Error } | undefined;
  const timer = log && setInterval(() => attempt(() => log.flush()), FLUSH_MS).unref();

  function leave(): void {
    clearInterval(timer);
    unclosed.delete(leave);
    if (unclosed.size === 0) process.off('exit', leaveAll);
    try {
      log?.flush();
    } finally {
      file?.close();
    }
  }

  /** A failure ends the run, and is thrown by every later call. */
  function attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      outcome = { failure: failureOf(error, run, log) };
      leave();
    }
  }

  function close(): Summary {
    if (!outcome) {
      attempt(() => {
        run.close();
        outcome = { summary: closeAccounts(run, log, control.onEnd) };
        leave();
      });
    }
    const ended = outcome as NonNullable<typeof outcome>;
    if ('failure' in ended) throw ended.failure;
    return ended.summary;
  }

  function step(curve: readonly Step[] | Candidate): Feedback {
    if (outcome) throw new InputError(`the run has ended, after round ${close().rounds}. Start another.`);
    posted = toOffer((curve as Partial<Candidate> | undefined)?.steps ?? curve);
    attempt(() => run.play(1));
    if (outcome || run.played === spec.rounds) close();
    return heard;
  }

  if (unclosed.size === 0) process.on('exit', leaveAll);
  unclosed.add(leave);
  return { context, step, close };
}
