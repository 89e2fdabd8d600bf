import type { Command } from 'commander';
import { stress } from '../../index.js';
import type { StressOptions, StressResult } from '../../stress/stress.js';
import { repeatCommand } from '../../sweep/repeat.js';
import { plural, printable, withMargin } from '../../support/text.js';
import { columns, paragraphs } from '../describe.js';
import { forceFlag, number, sourceCommand, withSingleRun } from '../flags.js';
import { output, terminal } from '../terminal.js';

export function addStressCommand(program: Command): void {
  withSingleRun(sourceCommand(program, 'stress', 'search for the buyers on which a learner does worst'))
    .option('--tries <count>', 'how many adversaries to try (default: 300)', number)
    .option('--out <file>', 'where to save the scenario, as .yaml or .json')
    .addOption(forceFlag())
    .action(async (source: string, flags: StressOptions & { json?: boolean }) => {
      output(await stress(source, { ...flags, ...terminal.hooks }), flags, describeStress);
    });
}

function describeStress({ learner, rounds, seed, buyers, scenario, plugIn, ...found }: StressResult): string {
  let left = 1;
  const rows = buyers.phases.map(({ share = left, buyers: phase }) => {
    left -= share;
    const who =
      phase.kind === 'cycle'
        ? `in turn: ${phase.pattern.join(', ')}`
        : `at random: ${Object.entries(phase.weights)
            .map((pair) => pair.join(' '))
            .join(', ')}`;
    return [`${(100 * share).toFixed(1)}%`, who];
  });
  const { scale = 1, currency } = found;
  const regret = withMargin(
    scale * found.regret,
    found.ci95 && [scale * found.ci95[0], scale * found.ci95[1]],
  );
  const command = repeatCommand(scenario, { learner: plugIn, set: found.set });
  return paragraphs(
    printable(`The worst buyers found for ${learner} in ${plural(rounds, 'round')} (search seed ${seed})`),
    columns('rl', [['Of the run', 'Buyers'], ...rows]),
    `Regret on ${found.confirmations.length} fresh seeds: ${currency === undefined ? regret : `${regret} ${currency}`} (95%), ` +
      `or ${Number((scale * found.regretPerRound).toPrecision(3))} a round.\nSaved. Run it with: ${printable(command)}`,
  );
}
