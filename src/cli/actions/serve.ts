import { serveWith, type ServeOptions } from '../../commands/serve.js';
import { InputError } from '../../support/errors.js';
import { playing, type WatchFlags } from '../playing.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export function serveAction(
  terminal: Terminal,
  source: string,
  { events, watch, port, ...flags }: ServeOptions & WatchFlags & JsonFlag & { events?: boolean },
): Promise<void> {
  if (events)
    throw new InputError(
      '--events would tell the seller who walks away. Drop it, and replay the log with --events afterwards.',
    );
  if (watch && flags.episodes) throw new InputError('--watch shows one run. Drop it, or drop --episodes.');
  // The replies are JSON with the flag or without it.
  delete flags.json;
  terminal.reserveStdout();
  terminal.showsProgress = !terminal.host.stdout.isTTY;
  const options = { ...flags, ...terminal.stoppable, input: terminal.host.stdin, output: terminal.lines };
  return playing(
    terminal,
    { watch, port },
    (control) => serveWith(control, source, options),
    async ({ summary }) => void (await summary),
  );
}
