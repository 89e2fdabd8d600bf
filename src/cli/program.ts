import { Command, CommanderError } from 'commander';
import { InputError, LogWriteError, messageOf, RunError } from '../support/errors.js';
import { VERSION } from '../support/package.js';
import { addCommands } from './commands.js';
import type { Output } from './host.js';
import { resumeCommand, type Terminal } from './terminal.js';

const FAILED = 1;
const BAD_INPUT = 2;
const PLAIN_HELP_WIDTH = 80;

/** Runs one command, and gives its exit code. It reaches the process only through `terminal`. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    await programFor(terminal).parseAsync(args, { from: 'user' });
    terminal.throwStray();
  } catch (error) {
    reportFailure(terminal, error);
  }
  terminal.close();
  return Number(terminal.host.exitCode ?? 0);
}

/** Prints one message, never a stack, and sets the exit code. */
export function reportFailure(terminal: Terminal, error: unknown): void {
  terminal.host.exitCode = exitCodeOf(error);
  // Commander has printed its own message.
  if (error instanceof CommanderError) return;
  terminal.note(`datamarket: ${messageOf(error)}`);
  if (error instanceof RunError && error.log) {
    const isDiskError = error.cause instanceof LogWriteError;
    terminal.note(
      isDiskError
        ? `Then continue with: ${resumeCommand(error.log)}`
        : `The rounds so far are in ${error.log}`,
    );
  }
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  const cause = error instanceof RunError ? error.cause : error;
  return cause instanceof InputError ? BAD_INPUT : FAILED;
}

function programFor(terminal: Terminal): Command {
  const { stdout, stderr } = terminal.host;
  const widthOf = ({ isTTY, columns }: Output) => (isTTY ? columns : undefined) ?? PLAIN_HELP_WIDTH;
  const program = new Command('datamarket')
    .description('Simulate a seller who learns what to charge for each amount of a data set.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => void stdout.write(text),
      writeErr: (text) => void stderr.write(text),
      getOutHelpWidth: () => widthOf(stdout),
      getErrHelpWidth: () => widthOf(stderr),
      outputError: (text) => terminal.note(text.trim().replace(/^error:/, 'datamarket:')),
    })
    .addHelpText(
      'after',
      '\nA <source> is a scenario file, a bundled scenario, a curves file or a log.\nTry: datamarket run three-tiers',
    );
  addCommands(program, terminal);
  return program;
}
