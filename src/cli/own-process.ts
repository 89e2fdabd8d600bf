import { Console } from 'node:console';
import { syncBuiltinESMExports } from 'node:module';
import { catchStrays, GRACE_MS } from '../process/strays.js';
import type { Host } from './host.js';
import { main, reportFailure } from './program.js';
import { Terminal } from './terminal.js';

/** Runs the command, with all that only the owner of a process may do to it. */
export async function runAsOwnProcess(isSupervised: boolean): Promise<void> {
  const terminal = new Terminal(ownHost(), { isSupervised, divertConsole });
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

/** The process, with a standard output that stays the real one when `process.stdout` is diverted. */
function ownHost(): Host {
  const { stdout } = process;
  return new Proxy(process, {
    get(target, name): unknown {
      const value: unknown = name === 'stdout' ? stdout : Reflect.get(target, name);
      return typeof value === 'function' ? value.bind(target) : value;
    },
    set: (target, name, value) => Reflect.set(target, name, value),
  });
}

/** Changes both objects in place, because a module may also import them, or their members, from Node. */
function divertConsole(): void {
  Object.defineProperty(process, 'stdout', { value: process.stderr });
  Object.assign(console, new Console(process.stderr));
  syncBuiltinESMExports();
}
