import type { Command } from 'commander';
import { sweep, worker, type SweepResult } from '../../index.js';
import { describeRanking, ranked } from '../../sweep/ranking.js';
import { groupInMoney } from '../../sweep/results.js';
import type { SweepOptions } from '../../sweep/sweep.js';
import type { WorkerOptions } from '../../sweep/queue/serve.js';
import { grouped, plural, printable, settingLabel, withMargin } from '../../support/text.js';
import { columns, paragraphs } from '../describe.js';
import { assignment, listOf, number, sourceCommand, timeLimitFlag } from '../flags.js';
import { output, terminal } from '../terminal.js';

const MOST_FAILURES_SHOWN = 10;

export function addSweepCommands(program: Command): void {
  sourceCommand(program, 'sweep', 'run learners x horizons x settings x seeds, and rank the learners')
    .option('--learner <names>', 'learners or plug-in files: ucb,thompson,./mine.ts', listOf(String))
    .option('--rounds <counts>', 'horizons: 1e4,1e5', listOf(number))
    .option('--seeds <count>', 'runs for each learner, horizon and setting (default: 20)', number)
    .option('--set <path=a,b>', 'values to try for a scenario key; may be repeated', assignment(true))
    .option('--workers <count>', 'runs at a time (default: one for each core)', number)
    .option('--queue <url>', 'send the runs to workers through redis://host:port')
    .option('--out <folder>', 'where results go (default: a folder in sweeps/)')
    .option('--logs', "keep every run's full log")
    .addOption(timeLimitFlag())
    .action(async (source: string, flags: SweepOptions & { learner?: string[]; json?: boolean }) => {
      // Modules are loaded here only to be read. Each run loads them again, and fails by itself.
      terminal.notesStrays = true;
      const result = await sweep(source, { ...flags, learners: flags.learner, ...terminal.stoppable });
      output(result, flags, describeSweep);
      for (const { id, error, command } of result.failures.slice(0, MOST_FAILURES_SHOWN)) {
        terminal.note(`Run ${id} failed: ${error}\n  Repeat it with: ${command}`);
      }
      if (result.failures.length > MOST_FAILURES_SHOWN) {
        terminal.note(`${plural(result.failures.length, 'run')} failed in all; --json lists every one.`);
      }
      if (terminal.interrupted) terminal.note('Interrupted. Run the same command to continue.');
      else if (!result.complete) process.exitCode = 1;
    });

  program
    .command('worker')
    .description('serve sweeps from a queue')
    .requiredOption('--queue <url>', 'redis://host:port')
    .option('--workers <count>', 'runs at a time (default: one for each core)', number)
    .option('--allow-code', 'run the code of scenarios and plug-ins from the queue, with your rights')
    .addOption(timeLimitFlag())
    .action(async (flags: WorkerOptions) => {
      terminal.catchSignals();
      await worker({ ...flags, ...terminal.hooks });
    });
}

function describeSweep({ groups, runs, skipped, failures, out }: SweepResult): string {
  const contests = new Map<string, SweepResult['groups'][number][]>();
  for (const group of groups.map(groupInMoney)) {
    const title = [plural(group.rounds, 'round'), settingLabel(group.setting)].filter(Boolean).join(', ');
    contests.set(title, [...(contests.get(title) ?? []), group]);
  }
  const tables = [...contests].map(([title, rivals]) => {
    const rows = ranked(rivals).map(
      ({ learner, runs: count, meanRegret, ci95, expectedRegret, revenue, best, behindBest }) => [
        learner,
        grouped(count),
        revenue ? withMargin(revenue.mean, revenue.ci95) : withMargin(meanRegret, ci95),
        learner === best ? 'best' : behindBest ? withMargin(behindBest.mean, behindBest.ci95) : '',
        expectedRegret ? withMargin(expectedRegret.mean, expectedRegret.ci95) : '',
      ],
    );
    const headings = [
      'Learner',
      'Runs',
      rivals[0].revenue ? 'Revenue' : 'Regret',
      'Behind the best',
      rivals[0].expectedRegret ? 'Expected regret' : '',
    ];
    return `${title}\n${columns('lrrrr', [headings, ...rows])}`;
  });
  const counts = [
    `${plural(runs.length, 'run')} finished`,
    skipped > 0 && `${grouped(skipped)} of them earlier`,
    failures.length > 0 && `${grouped(failures.length)} failed`,
  ];
  return paragraphs(
    ...tables,
    [...new Set(groups.flatMap(describeRanking))].join('\n'),
    (groups.length > 0 ? 'Means with 95% intervals; "behind the best" is paired seed by seed.\n' : '') +
      `${counts.filter(Boolean).join(', ')}. Results: ${printable(out)}`,
  );
}
