import { Option, type Command } from 'commander';
import {
  InputError,
  replay,
  resume,
  run,
  watch,
  type MarketEvent,
  type Run,
  type RunOptions,
} from '../../index.js';
import type { CodeOptions } from '../../run/code.js';
import { ENGINES } from '../../run/engines.js';
import { csvCell, shellWord } from '../../support/text.js';
import { describeSummary } from '../describe.js';
import { forceFlag, jsonFlag, number, sourceCommand, timeLimitFlag, withSingleRun } from '../flags.js';
import { output, terminal } from '../terminal.js';

interface ShowFlags {
  readonly json?: boolean;
  readonly events?: boolean;
  readonly csv?: boolean;
}

const eventsFlag = () => new Option('--events', 'print every message as a line of JSON');
const engineFlag = () =>
  new Option('--engine <name>', 'how the rounds are played; results are the same').choices(ENGINES);

function logCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument('<log>', 'a log that "run" wrote')
    .option('--scenario <file>', "the module with the run's code, which a log alone never runs")
    .option('--plug-in <file>', "the module with the run's learner, if it had a file of its own")
    .addOption(eventsFlag())
    .addOption(jsonFlag());
}

export function addRunCommands(program: Command): void {
  withSingleRun(sourceCommand(program, 'run', 'run a scenario, and log it'))
    .option('--log <file>', 'where to write the log (default: a new file in logs/)')
    .option('--no-log', 'write no log')
    .addOption(forceFlag())
    .addOption(eventsFlag())
    .addOption(engineFlag())
    .addOption(timeLimitFlag())
    .option('--watch', 'serve a live view on this machine')
    .option('--port <port>', 'its port (default: any free one)', number)
    .action(async (source: string, flags: RunOptions & ShowFlags & { watch?: boolean; port?: number }) => {
      const options = { ...flags, ...terminal.stoppable };
      if (flags.watch) return showLive(await watch(source, options), flags);
      if (flags.port !== undefined) throw new InputError('--port belongs to the live view. Add --watch.');
      return show(run(source, options), flags);
    });

  logCommand(program, 'replay', 'play a log again, recomputing every purchase')
    .addOption(new Option('--csv', 'print a row for each round').conflicts(['events', 'json']))
    .option('--from <round>', 'the first round to show and count', number)
    .option('--to <round>', 'the last round to show and count', number)
    .option('--verify', 'run the logged learner again, and name the first round that differs')
    .option('--learner <name>', 'send the logged buyers to this learner or plug-in instead')
    .action(async (log: string, flags: ShowFlags & CodeOptions & { verify?: boolean }) => {
      await show(replay(log, { ...flags, ...terminal.hooks }), flags);
      if (flags.verify && !terminal.hooks.signal.aborted)
        terminal.note('Verified: the learner posts every logged curve again.');
    });

  logCommand(program, 'resume', 'finish an interrupted run in its own log')
    .addOption(engineFlag())
    .addOption(timeLimitFlag())
    .action((log: string, flags: ShowFlags & CodeOptions) =>
      show(resume(log, { ...flags, ...terminal.stoppable }), flags),
    );
}

export function resumeCommand(log: string): string {
  return `datamarket resume ${shellWord(log.startsWith('-') ? `./${log}` : log)}`;
}

async function show(started: Run, flags: ShowFlags): Promise<void> {
  const isStreaming = flags.events || flags.csv;
  if (isStreaming) {
    terminal.showsProgress = !process.stdout.isTTY;
    const next = flags.csv ? csvPrinter() : (event: MarketEvent) => terminal.stream(JSON.stringify(event));
    // A failure is reported once, through the summary.
    started.events.subscribe({ next, error: () => undefined });
  }
  const summary = await started.summary;
  terminal.throwStray();
  terminal.catchSignals(false);
  if (!isStreaming || flags.json) output(summary, flags, describeSummary);
  else if (terminal.interrupted || !terminal.hooks.signal.aborted) terminal.note(describeSummary(summary));
  if (terminal.interrupted && !summary.complete) {
    terminal.note(
      summary.log === null
        ? 'Interrupted, with no log to resume.'
        : `Interrupted. Continue with: ${resumeCommand(summary.log)}`,
    );
  }
}

async function showLive(watching: Awaited<ReturnType<typeof watch>>, flags: ShowFlags): Promise<void> {
  terminal.note(`Watch at ${watching.url}`);
  try {
    await show(watching.run, flags);
    // A person may not have opened the page yet; a script must not be left hanging.
    if (process.stdout.isTTY && !terminal.interrupted) {
      terminal.note(`Still serving ${watching.url}; press Ctrl-C to stop.`);
      await new Promise((resolve) => process.once('SIGINT', resolve));
    }
  } finally {
    await watching.close();
  }
}

function csvPrinter(): (event: MarketEvent) => void {
  const cells = new Map<string, string>();
  let type = '';
  let buyer = '';
  return (event) => {
    if (event.kind === 'start') {
      for (const name of event.types) cells.set(name, csvCell(name));
      terminal.stream('round,type,amount,payment,buyer');
    } else if (event.kind === 'arrival') {
      type = cells.get(event.type) ?? '';
      buyer = event.buyer;
    } else if (event.kind === 'sale')
      terminal.stream(`${event.round},${type},${event.amount},${event.payment},${buyer}`);
    else if (event.kind === 'no-sale') terminal.stream(`${event.round},${type},0,0,${buyer}`);
  };
}
