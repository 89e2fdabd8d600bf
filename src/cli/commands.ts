import { Option, type Command } from 'commander';
import { splitList } from '../scenario/label.js';
import {
  engineFlag,
  eventsFlag,
  logCommand,
  repeated,
  withNewRun,
  withRounding,
  without,
  workersFlag,
} from './flag-groups.js';
import {
  assignment,
  byName,
  forceFlag,
  jsonFlag,
  learnerFlag,
  listOf,
  number,
  sourceCommand,
  timeLimitFlag,
  weightsFlag,
  withSingleRun,
} from './flags.js';
import type { Terminal } from './terminal.js';

// Commands are declared here and carried out in actions/, which is loaded only then. So --help starts quickly.

type Action = (terminal: Terminal, ...args: never[]) => unknown;

function lazily<Module>(terminal: Terminal, load: () => Promise<Module>, pick: (module: Module) => Action) {
  return async (...args: unknown[]) => void (await pick(await load())(terminal, ...(args as never[])));
}

const author = () => import('./actions/author.js');
const runs = () => import('./actions/run.js');
const sweeps = () => import('./actions/sweep.js');

const SOURCES = {
  name: '<sources...>',
  description: 'scenarios, curves files or logs; "suite" and "wide-suite" are sets of bundled scenarios',
};

/** Advice learns the mix, and allows for wrong budgets by itself. */
const NOT_FOR_ADVICE = ['--weights', '--margin', '--prices', '--epsilon'];

export function addCommands(program: Command, terminal: Terminal): void {
  addPlanAndRun(program, terminal);
  addLogCommands(program, terminal);
  addExperiments(program, terminal);
  addAuthorCommands(program, terminal);
}

function addPlanAndRun(program: Command, terminal: Terminal): void {
  withRounding(
    sourceCommand(program, 'plan', 'find the price list that earns most from a known mix of buyers'),
  )
    .option('--rounds <count>', 'how many buyers come; it matters for a grid, and for an adversary', number)
    .option('--list <steps>', "score a list of your own, in the currency: '100=20 5000=70', or a .csv file")
    .option('--out <file>', 'save the price list as .csv, or draw it as .svg or .html')
    .addOption(forceFlag())
    .action(
      lazily(
        terminal,
        () => import('./actions/plan.js'),
        (module) => module.planAction,
      ),
    );

  withRounding(
    without(NOT_FOR_ADVICE, sourceCommand(program, 'advise', 'suggest a price list from your past quotes')),
  )
    .requiredOption('--sales <file>', 'a table with a row for each quote, won or lost, or a log')
    .option(
      '--tier-columns <list>',
      'the price columns of that table, and their amounts: small=100,full=5000',
      byName,
    )
    .option(
      '--out <file>',
      'save a page (.html), a scenario (.yaml) or the list (.csv); may be repeated',
      repeated,
    )
    .addOption(forceFlag())
    .action(
      lazily(
        terminal,
        () => import('./actions/advise.js'),
        (module) => module.adviseAction,
      ),
    );

  withNewRun(
    withSingleRun(
      sourceCommand(program, 'run', 'let a learner sell to simulated buyers, and log every round'),
    ),
  )
    .addOption(eventsFlag())
    .action(lazily(terminal, runs, (module) => module.runAction));

  withNewRun(
    withSingleRun(
      sourceCommand(program, 'serve', 'let another program sell, in JSON Lines on stdin and stdout'),
      learnerFlag().hideHelp(),
    ),
  )
    .option('--episodes', 'play run after run; {"reset": true, "seed": 3} starts a new one at any time')
    .addOption(eventsFlag().hideHelp())
    .action(
      lazily(
        terminal,
        () => import('./actions/serve.js'),
        (module) => module.serveAction,
      ),
    );
}

function addLogCommands(program: Command, terminal: Terminal): void {
  logCommand(program, 'replay', 'play a log again, recomputing every purchase')
    .addOption(new Option('--csv', 'print a row for each round').conflicts(['events', 'json']))
    .addOption(
      new Option(
        '--trace',
        'run the learner again, and print each step of each round as a line of JSON',
      ).conflicts(['events', 'csv']),
    )
    .option('--from <round>', 'the first round to show and count', number)
    .option('--to <round>', 'the last round to show and count', number)
    .option('--verify', 'run the logged learner again, and name the first round that differs')
    .addOption(learnerFlag('send the logged buyers to this learner or plug-in instead'))
    .option('--log <file>', "with --learner: save that seller's run")
    .addOption(forceFlag())
    .action(lazily(terminal, runs, (module) => module.replayAction));

  logCommand(program, 'resume', 'finish an interrupted run in its own log')
    .addOption(engineFlag())
    .addOption(timeLimitFlag())
    .action(lazily(terminal, runs, (module) => module.resumeAction));

  withNewRun(
    logCommand(program, 'branch', "start a new run from a log's first rounds")
      .requiredOption('--at <round>', 'the last round that the two share', number)
      .option('--seed <seed>', 'another seed from then on')
      .addOption(learnerFlag('another learner from then on, which starts fresh'))
      .addOption(weightsFlag())
      .option('--set <path=value>', 'a key under buyers or learner; may be repeated', assignment(false))
      .option('--rounds <count>', 'how many rounds there are in all', number),
  ).action(lazily(terminal, runs, (module) => module.branchAction));

  program
    .command('report')
    .description('draw a run or a sweep as one HTML page that works offline')
    .argument('<log-or-folder...>', "a log, several logs to compare, or a sweep's folder")
    .option('--out <file>', 'the page (default: beside the log, or in the folder)')
    .option('--from <round>', 'show a stretch of a log round by round, from this round', number)
    .option('--to <round>', 'end that stretch at this round', number)
    .option('--svg <folder>', 'also save each chart as SVG')
    .addOption(forceFlag())
    .addOption(jsonFlag())
    .action(
      lazily(
        terminal,
        () => import('./actions/report.js'),
        (module) => module.reportAction,
      ),
    );
}

function addExperiments(program: Command, terminal: Terminal): void {
  const learners = (text: string, earlier: string[] = []) => [...earlier, ...splitList(text)];
  sourceCommand(program, 'sweep', 'rank learners over many seeds, horizons, settings and sources', SOURCES)
    .option('--learner <names>', "learners or plug-in files: 'ucb,tracking(window=50),./mine.ts'", learners)
    .option('--rounds <counts>', 'the lengths of run to try: 1e4,1e5', listOf(number))
    .option('--seeds <count>', 'runs for each learner, horizon and setting (default: 20)', number)
    .option(
      '--set <path=a,b>',
      'values to try for a scenario key, or range(FROM,TO,STEP); may be repeated',
      assignment(true),
    )
    .addOption(workersFlag())
    .option('--queue <url>', 'send the runs to workers through redis://host:port')
    .option(
      '--out <folder>',
      'where results go; name it again to extend the sweep (default: a folder in sweeps/)',
    )
    .option('--logs', "keep every run's full log")
    .addOption(timeLimitFlag())
    .action(lazily(terminal, sweeps, (module) => module.sweepAction));

  program
    .command('worker')
    .description('play the runs of sweeps that come through a queue')
    .requiredOption('--queue <url>', 'redis://host:port')
    .addOption(workersFlag())
    .option('--allow-code', 'run the code of scenarios and plug-ins from the queue, with your rights')
    .addOption(timeLimitFlag())
    .action(lazily(terminal, sweeps, (module) => module.workerAction));

  withSingleRun(sourceCommand(program, 'stress', 'search for the buyers on which a learner does worst'))
    .option('--tries <count>', 'how many adversaries to try (default: 300)', number)
    .option('--out <file>', 'where to save the scenario, as .yaml or .json')
    .addOption(forceFlag())
    .action(
      lazily(
        terminal,
        () => import('./actions/stress.js'),
        (module) => module.stressAction,
      ),
    );
}

function addAuthorCommands(program: Command, terminal: Terminal): void {
  program
    .command('init')
    .description('write a starter scenario')
    .argument('[folder]', 'where to write it', '.')
    .option('--quotes', 'write curves and simulated quotes instead, to try advise on')
    .option('--python', 'write a learner in Python instead')
    .addOption(jsonFlag())
    .action(lazily(terminal, author, (module) => module.initAction));

  program
    .command('list')
    .description('list the learners, kinds of prices, buyers, behaviours and bundled scenarios')
    .addOption(jsonFlag())
    .action(lazily(terminal, author, (module) => module.listAction));

  withSingleRun(
    sourceCommand(program, 'check', 'read a scenario or a curves file, and show how it was understood'),
  )
    .option('--out <file>', 'save the curves as they were read, as type,n,value')
    .addOption(forceFlag())
    .action(lazily(terminal, author, (module) => module.checkAction));
}
