import type { RunControl } from '../lifecycle/control.js';
import { runHandle, type Run } from '../lifecycle/handle.js';
import type { Summary } from '../simulation/summary.js';
import { InputError } from '../support/errors.js';
import type { Terminal } from './terminal.js';

export interface WatchFlags {
  readonly watch?: boolean;
  readonly port?: number;
}

/** Starts a run, with a live view if the flags ask for one, and hands it to `follow`. */
export async function playing(
  terminal: Terminal,
  { watch, port }: WatchFlags,
  play: (control: RunControl) => Promise<Summary>,
  follow: (run: Run) => Promise<void>,
): Promise<void> {
  if (!watch) {
    if (port !== undefined) throw new InputError('--port belongs to the live view. Add --watch.');
    return follow(runHandle(play, terminal.stoppable));
  }
  const { watchRun } = await import('../report/watch.js');
  const watching = await watchRun(play, { ...terminal.stoppable, port });
  terminal.note(`Watch at ${watching.url}`);
  try {
    await follow(watching.run);
    // A person may not have opened the page yet; a script must not be left hanging.
    if (terminal.host.stdout.isTTY && !terminal.interrupted) {
      terminal.note(`Still serving ${watching.url}; press Ctrl-C to stop.`);
      await new Promise<void>((resolve) => terminal.host.once('SIGINT', resolve));
    }
  } finally {
    await watching.close();
  }
}
