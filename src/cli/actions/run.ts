import { branchWith, type BranchOptions } from '../../commands/branch.js';
import { replay, type ReplayOptions } from '../../commands/replay.js';
import { resume, type ResumeOptions } from '../../commands/resume.js';
import type { Run } from '../../lifecycle/handle.js';
import { runWith, type RunOptions } from '../../commands/run.js';
import { InputError } from '../../support/errors.js';
import { describeSummary } from '../describe.js';
import { playing, type WatchFlags } from '../playing.js';
import { output, resumeCommand, terminal } from '../terminal.js';

interface ShowFlags {
  readonly json?: boolean;
  readonly events?: boolean;
  readonly csv?: boolean;
  readonly trace?: boolean;
}

export function runAction(source: string, flags: RunOptions & ShowFlags & WatchFlags): Promise<void> {
  const options = { ...flags, ...terminal.stoppable };
  return playing(
    (control) => runWith(control, source, options),
    options,
    (started) => show(started, flags),
  );
}

export function branchAction(log: string, flags: BranchOptions & ShowFlags & WatchFlags): Promise<void> {
  const options = { ...flags, ...terminal.stoppable };
  return playing(
    (control) => branchWith(control, log, options),
    options,
    (started) => show(started, flags),
  );
}

export function resumeAction(log: string, flags: ResumeOptions & ShowFlags): Promise<void> {
  return show(resume(log, { ...flags, ...terminal.stoppable }), flags);
}

export async function replayAction(
  log: string,
  flags: Omit<ReplayOptions, keyof ShowFlags> & ShowFlags,
): Promise<void> {
  if (flags.log !== undefined && flags.learner === undefined)
    throw new InputError("--log saves another seller's run. Add --learner, or copy the file.");
  const csv = flags.csv ? terminal.lines : undefined;
  const trace = flags.trace ? terminal.lines : undefined;
  await show(replay(log, { ...flags, csv, trace, ...terminal.hooks }), flags);
  if (flags.verify && !terminal.hooks.signal.aborted)
    terminal.note('Verified: the learner posts every logged curve again.');
}

async function show(started: Run, flags: ShowFlags): Promise<void> {
  const isStreaming = flags.events || flags.csv || flags.trace;
  if (isStreaming) terminal.showsProgress = !process.stdout.isTTY;
  // A failure is reported once, through the summary.
  if (flags.events)
    started.events.subscribe({
      next: (event) => terminal.stream(JSON.stringify(event)),
      error: () => undefined,
    });
  const summary = await started.summary;
  terminal.throwStray();
  terminal.catchSignals(false);
  if (!isStreaming || flags.json) output(summary, flags, describeSummary);
  else if (terminal.interrupted || !terminal.hooks.signal.aborted) terminal.note(describeSummary(summary));
  if (terminal.interrupted && !summary.complete) {
    terminal.note(
      summary.log === null
        ? 'Interrupted, with no log to resume.'
        : `Interrupted. Continue with: ${resumeCommand(summary.log)}`,
    );
  }
}
