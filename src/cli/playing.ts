import type { ControlOptions, RunControl } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import { terminal } from './terminal.js';

export interface WatchFlags {
  readonly watch?: boolean;
  readonly port?: number;
}

/** Starts a run, with a live view if the flags ask for one, and hands it to `follow`. */
export async function playing(
  play: (control: RunControl) => Promise<Summary>,
  options: ControlOptions & WatchFlags,
  follow: (run: Run) => Promise<void>,
): Promise<void> {
  if (!options.watch) {
    if (options.port !== undefined) throw new InputError('--port belongs to the live view. Add --watch.');
    return follow(runHandle(play, options));
  }
  const { watchRun } = await import('../report/watch.js');
  const watching = await watchRun(play, options);
  terminal.note(`Watch at ${watching.url}`);
  try {
    await follow(watching.run);
    // A person may not have opened the page yet; a script must not be left hanging.
    if (process.stdout.isTTY && !terminal.interrupted) {
      terminal.note(`Still serving ${watching.url}; press Ctrl-C to stop.`);
      await new Promise((resolve) => process.once('SIGINT', resolve));
    }
  } finally {
    await watching.close();
  }
}
