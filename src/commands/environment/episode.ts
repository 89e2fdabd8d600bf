import { offerMaker } from '../../../agents/seller/offers.js';
import type { RunControl } from '../../lifecycle/control.js';
import { LiveRun, type Opening } from '../../lifecycle/live-run.js';
import type { Candidate, Offer } from '../../market/offer.js';
import type { Step } from '../../market/steps.js';
import type { LearnerContext, LearnerDefinition } from '../../protocol/learner.js';
import type { Feedback } from '../../protocol/messages.js';
import { EXTERNAL } from '../../protocol/spec.js';
import type { Summary } from '../../simulation/summary.js';
import { InputError } from '../../support/errors.js';

/** A caller may take its time over each round, so those that it has played are written this often. */
const FLUSH_MS = 1000;

/** One run in which the caller is the seller. */
export interface Episode {
  readonly run: LiveRun;
  readonly context: LearnerContext;
  readonly step: (curve: readonly Step[] | Candidate) => Feedback;
  readonly close: () => Summary;
  /** Ends it without scoring it. Its log keeps every round. */
  readonly leave: () => void;
}

/** The episodes with open logs. A program that exits without closing them still leaves every round. */
const unclosed = new Set<() => void>();
const leaveAll = () => unclosed.forEach((leave) => leave());

export async function openEpisode({ scenario, ...opening }: Opening, control: RunControl): Promise<Episode> {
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
  const run = await LiveRun.open(
    { ...opening, scenario: { ...scenario, code: { ...scenario.code, learner: caller } } },
    control,
  );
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
    if (outcome)
      throw new InputError(`the run has ended, after round ${close().rounds}. Reset it, or start another.`);
    posted = toOffer((curve as Partial<Candidate> | undefined)?.steps ?? curve);
    attempt(() => run.play(1));
    if (outcome || run.isOver) close();
    return heard;
  }

  if (unclosed.size === 0) process.on('exit', leaveAll);
  unclosed.add(leave);
  return { run, context, step, close, leave };
}
