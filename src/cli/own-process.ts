import { Console } from 'node:console';
import { catchStrays, GRACE_MS } from '../process/strays.js';
import { main, reportFailure } from './program.js';
import { Terminal } from './terminal.js';

/** Runs the command, with all that only the owner of a process may do to it. */
export async function runAsOwnProcess(isSupervised: boolean): Promise<void> {
  const divertConsole = () => void (globalThis.console = new Console(process.stderr));
  const terminal = new Terminal(process, { isSupervised, divertConsole });
  let isOver = false;
  const exit = catchStrays((error) => {
    if (!isOver) terminal.keepStray(error);
    else if (!process.exitCode && !terminal.notesStrays) reportFailure(terminal, error);
  });
  // Node has nothing left to wait for, and would end without a word.
  const onIdle = () =>
    reportFailure(
      terminal,
      new Error('a module awaits something that never comes. Check its top-level "await".'),
    );
  process.once('beforeExit', onIdle);
  await main(process.argv.slice(2), terminal);
  process.off('beforeExit', onIdle);
  isOver = true;
  await terminal.drained();
  // An author's timer or socket must not keep the command from ending.
  setTimeout(exit, GRACE_MS).unref();
}
