import { branchWith, type BranchOptions } from '../../commands/branch.js';
import { replay, type ReplayOptions } from '../../commands/replay.js';
import { resume, type ResumeOptions } from '../../commands/resume.js';
import type { Run } from '../../lifecycle/handle.js';
import { runWith, type RunOptions } from '../../commands/run.js';
import { InputError } from '../../support/errors.js';
import { describeBriefly, describeSummary } from '../describe.js';
import type { JsonFlag } from '../flags.js';
import { playing, type WatchFlags } from '../playing.js';
import { resumeCommand, type Terminal } from '../terminal.js';

interface ShowFlags extends JsonFlag {
  readonly events?: boolean;
}

/** The library takes a destination for each of these. */
interface LineFlags {
  readonly csv?: boolean;
  readonly trace?: boolean;
}

export function runAction(
  terminal: Terminal,
  source: string,
  { json, events, watch, port, ...options }: RunOptions & ShowFlags & WatchFlags,
): Promise<void> {
  return playing(
    terminal,
    { watch, port },
    (control) => runWith(control, source, { ...options, ...terminal.stoppable }),
    (started) => show(terminal, started, { json, events }),
  );
}

export function branchAction(
  terminal: Terminal,
  log: string,
  { json, events, watch, port, ...options }: BranchOptions & ShowFlags & WatchFlags,
): Promise<void> {
  return playing(
    terminal,
    { watch, port },
    (control) => branchWith(control, log, { ...options, ...terminal.stoppable }),
    (started) => show(terminal, started, { json, events }),
  );
}

export function resumeAction(
  terminal: Terminal,
  log: string,
  { json, events, ...options }: ResumeOptions & ShowFlags,
): Promise<void> {
  return show(terminal, resume(log, { ...options, ...terminal.stoppable }), { json, events });
}

export async function replayAction(
  terminal: Terminal,
  log: string,
  { json, events, csv, trace, ...options }: Omit<ReplayOptions, keyof LineFlags> & ShowFlags & LineFlags,
): Promise<void> {
  if (options.log !== undefined && options.learner === undefined)
    throw new InputError("--log saves another seller's run. Add --learner, or copy the file.");
  const destinations = { ...(csv && { csv: terminal.lines }), ...(trace && { trace: terminal.lines }) };
  const started = replay(log, { ...options, ...destinations, ...terminal.hooks });
  await show(terminal, started, { json, events, csv, trace });
  if (options.verify && !terminal.hooks.signal.aborted)
    terminal.note('Verified: the learner posts every logged curve again.');
}

async function show(terminal: Terminal, started: Run, flags: ShowFlags & LineFlags): Promise<void> {
  const isStreaming = flags.events || flags.csv || flags.trace;
  if (isStreaming) terminal.showsProgress = !terminal.host.stdout.isTTY;
  // A failure is reported once, through the summary.
  if (flags.events)
    started.events.subscribe({
      next: (event) => terminal.stream(JSON.stringify(event)),
      error: () => undefined,
    });
  const summary = await started.summary;
  terminal.throwStray();
  terminal.catchSignals(false);
  // A whole summary would push a short trace, or the rows that a filter keeps, off the screen.
  const describe = flags.trace || flags.csv ? describeBriefly : describeSummary;
  if (!isStreaming || flags.json) terminal.output(summary, flags, describe);
  else if (terminal.interrupted || !terminal.hooks.signal.aborted) terminal.note(describe(summary));
  if (terminal.interrupted && !summary.complete) {
    terminal.note(
      summary.log === null
        ? 'Interrupted, with no log to resume.'
        : `Interrupted. Continue with: ${resumeCommand(summary.log)}`,
    );
  }
}
