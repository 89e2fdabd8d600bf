import { syncBuiltinESMExports } from 'node:module';
import { messageWithLine } from './user-lines.js';

/** After the work is done, an author's timers and writes get this long to finish before the process ends. */
export const GRACE_MS = 2000;

/**
 * A stray is what an author's code does outside any call of ours: a throw in a timer, a rejection that nobody
 * handles, or `process.exit`. Each would end the process without a word, and here is reported instead. Only
 * a process that is our own may do this. Returns the real `exit`.
 */
export function catchStrays(onStray: (error: Error) => void): (code?: number) => never {
  const exit = process.exit.bind(process);
  const report = (what: string) => (cause: unknown) =>
    onStray(
      cause instanceof ExitAttempt ? cause : new Error(`${what}: ${messageWithLine(cause)}`, { cause }),
    );
  process.on('uncaughtException', report('by now, an error was thrown outside the rounds'));
  process.on('unhandledRejection', report('by now, a promise was rejected, and nothing handled it'));
  process.exit = (code) => {
    const attempt = new ExitAttempt(`process.exit(${code ?? ''}) was called. Throw an error to end a run`);
    // Reported too, in case the caller catches it and goes on.
    onStray(new Error(messageWithLine(attempt)));
    throw attempt;
  };
  syncBuiltinESMExports();
  return exit;
}

class ExitAttempt extends Error {}
