import { Option, type Command } from 'commander';
import { ENGINES } from '../games/engine-names.js';
import { assignment, forceFlag, jsonFlag, number, timeLimitFlag } from './flags.js';

// The flags that several commands have.

export function without(flags: readonly string[], command: Command): Command {
  return Object.assign(command, {
    options: command.options.filter(({ long = '' }) => !flags.includes(long)),
  });
}

export const repeated = (value: string, earlier: string[] = []) => [...earlier, value];
export const eventsFlag = () => new Option('--events', 'print every message as a line of JSON');
export const engineFlag = () =>
  new Option('--engine <name>', 'how the rounds are played; results are the same').choices(ENGINES);
export const workersFlag = () =>
  new Option('--workers <count>', 'runs at a time (default: one for each core)').argParser(number);

/** The flags of a command that starts a run of its own. */
export function withNewRun(command: Command): Command {
  return command
    .option('--log <file>', 'where to write the log (default: a new file in logs/)')
    .option('--no-log', 'write no log')
    .addOption(forceFlag())
    .addOption(engineFlag())
    .addOption(timeLimitFlag())
    .option('--watch', 'serve a live view on this machine')
    .option('--port <port>', 'the port of the live view (default: any free one)', number);
}

/** The flags of a command that ends in a price list. */
export function withRounding(command: Command): Command {
  return command
    .option('--set <path=value>', 'change any key of the scenario; may be repeated', assignment(false))
    .option('--round-prices <unit>', 'prices are multiples of this, in the currency if there is one', number)
    .option('--round-amounts <unit>', 'steps end at multiples of this', number);
}

export function logCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<log>', 'a log that "run" wrote')
    .option(
      '--scenario <file>',
      "the scenario's module, if the run had code of its own: a log never runs code",
    )
    .option(
      '--plug-in <file>',
      "the module with the run's learner, if it had a file of its own; may be repeated",
      repeated,
    )
    .addOption(eventsFlag())
    .addOption(jsonFlag());
}
