import { setImmediate } from 'node:timers/promises';
import { PLUG_IN } from '../protocol/spec.js';
import { isPlugIn } from '../protocol/plug-in.js';
import { hasScenarioCode, type Code } from '../scenario/code.js';
import type { Cell } from './design.js';
import { runJob, type Executor, type Job } from './job.js';

// Code that the caller holds as an object is in no file. No other process can be given it, and no fingerprint can
// cover the variables that it reads.

export function hasHeldCode({ scenario: { spec, sources }, setting }: Cell): boolean {
  const needsModule = hasScenarioCode(spec) || (spec.learner.kind === PLUG_IN && !sources.learner);
  return needsModule && (!sources.scenario || holdsCode(setting));
}

function holdsCode(value: unknown): boolean {
  if (
    typeof value === 'function' ||
    isPlugIn(value) ||
    (value as { kind?: unknown } | null)?.kind === 'program'
  )
    return true;
  return typeof value === 'object' && value !== null && Object.values(value).some(holdsCode);
}

/** Plays jobs in this process, one after another, each with the code that `codeOf` gives for it. */
export function callersExecutor(codeOf: (job: Job) => Code | undefined): Executor {
  return async (jobs, onOutcome, signal) => {
    for (let next = jobs.next(); !next.done && !signal?.aborted; next = jobs.next()) {
      const job = next.value;
      // A learner from a file is still loaded afresh. The scenario's module would replace what the caller set in it.
      const own = { ...job, bundles: { learner: job.bundles?.learner } };
      const held = { code: codeOf(job), timeLimit: job.timeLimit };
      const outcome = await runJob(own, () => signal?.throwIfAborted(), held);
      if (!signal?.aborted) onOutcome(job, outcome);
      // Short runs never pause, and the caller's timers must have their turn.
      await setImmediate();
    }
  };
}
