import { Console } from 'node:console';
import { serveWith, type ServeOptions } from '../../commands/serve.js';
import { InputError } from '../../support/errors.js';
import { playing, type WatchFlags } from '../playing.js';
import { terminal } from '../terminal.js';

export function serveAction(
  source: string,
  flags: ServeOptions & WatchFlags & { events?: boolean },
): Promise<void> {
  if (flags.events)
    throw new InputError(
      '--events would tell the seller who walks away. Drop it, and replay the log with --events afterwards.',
    );
  // Standard output belongs to the protocol, whatever a scenario's module prints.
  globalThis.console = new Console(process.stderr);
  terminal.showsProgress = !process.stdout.isTTY;
  const options = { ...flags, ...terminal.stoppable, input: process.stdin, output: terminal.lines };
  return playing(
    (control) => serveWith(control, source, options),
    options,
    async ({ summary }) => void (await summary),
  );
}
