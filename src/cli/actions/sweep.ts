import type { WorkerOptions } from '../../sweep/queue/serve.js';
import { sweep, type SweepOptions } from '../../sweep/sweep.js';
import { worker } from '../../sweep/worker.js';
import { plural } from '../../support/text.js';
import { describeSweep } from '../describe-sweep.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

const MOST_FAILURES_SHOWN = 10;

export async function sweepAction(
  terminal: Terminal,
  sources: string[],
  { json, learner, ...options }: SweepOptions & JsonFlag & { learner?: string[] },
): Promise<void> {
  // Modules are loaded here only to be read. Each run loads them again, and fails by itself.
  terminal.notesStrays = true;
  const { signal, onNote, onProgress } = terminal.stoppable;
  const result = await sweep(sources, { ...options, learners: learner, signal, onNote, onProgress });
  terminal.output(result, { json }, describeSweep);
  for (const { id, error, command } of result.failures.slice(0, MOST_FAILURES_SHOWN)) {
    terminal.note(`Run ${id} failed: ${error}\n  Repeat it with: ${command}`);
  }
  if (result.failures.length > MOST_FAILURES_SHOWN) {
    terminal.note(`${plural(result.failures.length, 'run')} failed in all; --json lists every one.`);
  }
  if (terminal.interrupted) terminal.note('Interrupted. Run the same command to continue.');
  else if (!result.complete) terminal.host.exitCode = 1;
}

export async function workerAction(terminal: Terminal, options: WorkerOptions): Promise<void> {
  terminal.catchSignals();
  const { signal, onNote } = terminal.hooks;
  await worker({ ...options, signal, onNote });
}
