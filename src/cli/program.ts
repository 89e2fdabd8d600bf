import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { InputError, LogWriteError, messageOf, RunError } from '../support/errors.js';
import { VERSION } from '../support/package.js';
import { catchStrays, GRACE_MS } from '../process/strays.js';
import { addCommands } from './commands.js';
import { resumeCommand, terminal } from './terminal.js';

const program = new Command('datamarket')
  .description('Simulate a seller who learns to price homogeneous data.')
  .version(VERSION)
  .exitOverride()
  .configureOutput({ outputError: (text) => terminal.note(text.trim().replace(/^error:/, 'datamarket:')) })
  .addHelpText(
    'after',
    '\nSOURCE is a scenario file, a bundled scenario, a curves file or a log.\nTry: datamarket run three-tiers',
  );

addCommands(program);

/** Runs the command. `isSupervised` says that a parent process counts the signals. */
export async function main(isSupervised: boolean): Promise<void> {
  // V8 sometimes decides that a site in the round loop makes long-lived objects. It then fills the old heap with
  // garbage, and rounds take nearly twice as long. This is the command's own process, so it may switch that off.
  setFlagsFromString('--no-allocation-site-pretenuring');
  terminal.isSupervised = isSupervised;
  let isOver = false;
  const exit = catchStrays((error) => {
    if (!isOver) terminal.keepStray(error);
    else if (!process.exitCode && !terminal.notesStrays) process.exitCode = report(error);
  });
  const onIdle = () => {
    // Node has nothing left to wait for, and would end without a word.
    process.exitCode = report(
      new Error('a module awaits something that never comes. Check its top-level "await".'),
    );
  };
  process.once('beforeExit', onIdle);
  try {
    await program.parseAsync();
    terminal.throwStray();
  } catch (error) {
    process.exitCode = report(error);
  }
  process.off('beforeExit', onIdle);
  isOver = true;
  terminal.catchSignals(false);
  await terminal.drained();
  // An author's timer or socket must not keep the command from ending.
  setTimeout(exit, GRACE_MS).unref();
}

/** Prints one message, never a stack, and gives the exit code. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  terminal.note(`datamarket: ${messageOf(error)}`);
  if (error instanceof RunError && error.log) {
    const isDiskError = error.cause instanceof LogWriteError;
    terminal.note(
      isDiskError
        ? `Then continue with: ${resumeCommand(error.log)}`
        : `The rounds so far are in ${error.log}`,
    );
  }
  return error instanceof InputError || (error instanceof RunError && error.cause instanceof InputError)
    ? 2
    : 1;
}
