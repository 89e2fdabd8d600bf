import { offerMaker } from '../../agents/seller/offers.js';
import type { EngineOptions } from '../games/engines.js';
import { RunControl } from '../lifecycle/control.js';
import { LiveRun } from '../lifecycle/live-run.js';
import type { LogOptions } from '../lifecycle/run-log.js';
import type { TimeLimitOptions } from '../lifecycle/time-limit.js';
import type { Candidate, Offer } from '../market/offer.js';
import type { Step } from '../market/steps.js';
import type { LearnerContext, LearnerDefinition } from '../protocol/learner.js';
import type { Feedback } from '../protocol/messages.js';
import { EXTERNAL } from '../protocol/spec.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Overrides, Reporting, Source } from '../scenario/types.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';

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

export async function environment(source: Source, options: EnvironmentOptions = {}): Promise<Environment> {
  const { onNote, onProgress } = options;
  return (await openEnvironment(new RunControl({ onNote, onProgress }), source, options)).environment;
}

export async function openEnvironment(
  control: RunControl,
  source: Source,
  options: EnvironmentOptions & TimeLimitOptions,
): Promise<{ environment: Environment; run: LiveRun }> {
  // An actor would take longer over a round than most callers do.
  const { inspect, engine = inspect ? 'xstate' : 'table', timeLimit, log, force, ...overrides } = options;
  if ((overrides as Overrides).learner !== undefined)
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
  const resolved = await resolveScenario(source, { ...overrides, learner: caller });
  const scenario = { ...resolved, spec: { ...resolved.spec, learner: { kind: EXTERNAL } } };
  const opening = { scenario, game: { engine, inspect }, timeLimit, target: { log, force } };
  const run = await LiveRun.open(opening, control);
  await run.begin().catch((error: unknown) => {
    run.release();
    throw error;
  });

  const toOffer = offerMaker(run.game.planned.market);
  let outcome: { summary: Summary } | { failure: Error } | undefined;
  const timer = setInterval(() => attempt(() => run.flush()), FLUSH_MS).unref();

  function leave(): void {
    clearInterval(timer);
    unclosed.delete(leave);
    if (unclosed.size === 0) process.off('exit', leaveAll);
    run.release();
  }

  /** A failure ends the run, and is thrown by every later call. */
  function attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      outcome = { failure: run.failure(error) };
    }
    if (outcome) leave();
  }

  function close(): Summary {
    if (!outcome) attempt(() => (outcome = { summary: run.close() }));
    const ended = outcome as NonNullable<typeof outcome>;
    if ('failure' in ended) throw ended.failure;
    return ended.summary;
  }

  function step(curve: readonly Step[] | Candidate): Feedback {
    if (outcome) throw new InputError(`the run has ended, after round ${close().rounds}. Start another.`);
    posted = toOffer((curve as Partial<Candidate> | undefined)?.steps ?? curve);
    attempt(() => run.play(1));
    if (outcome || run.isOver) close();
    return heard;
  }

  if (unclosed.size === 0) process.on('exit', leaveAll);
  unclosed.add(leave);
  return { environment: { context, step, close }, run };
}
