import { showTotal } from '../../market/money.js';
import { stress, type StressOptions, type StressResult } from '../../stress/stress.js';
import { repeatCommand } from '../../sweep/repeat.js';
import { scaledBy } from '../../support/statistics.js';
import { plural, printable, withMargin } from '../../support/text.js';
import { columns, paragraphs } from '../columns.js';
import type { JsonFlag } from '../flags.js';
import type { Terminal } from '../terminal.js';

export async function stressAction(
  terminal: Terminal,
  source: string,
  { json, ...options }: StressOptions & JsonFlag,
): Promise<void> {
  terminal.output(await stress(source, { ...options, ...terminal.reporting }), { json }, describeStress);
}

function describeStress({ learner, rounds, seed, buyers, scenario, plugIn, ...found }: StressResult): string {
  let left = 1;
  const rows = buyers.phases.map(({ share = left, buyers: phase }) => {
    left -= share;
    return [`${(100 * share).toFixed(1)}%`, describeBuyers(phase)];
  });
  const { scale = 1, currency } = found;
  const { mean, ci95 } = scaledBy(scale, { mean: found.regret, ci95: found.ci95 });
  const regret = withMargin(mean, ci95);
  const command = repeatCommand(scenario, { learner: plugIn, set: found.set });
  return paragraphs(
    printable(`The worst buyers found for ${learner} in ${plural(rounds, 'round')} (search seed ${seed})`),
    columns('rl', [['Of the run', 'Buyers'], ...rows]),
    `Regret on ${found.confirmations.length} fresh seeds: ${currency === undefined ? regret : `${regret} ${currency}`} (95%), ` +
      `or ${Number((scale * found.regretPerRound).toPrecision(3))} a round.`,
    !found.proven &&
      `The benchmark is not proven: the regret may be up to ${showTotal(found.regretUpperBound, found)}. Raise --effort.`,
    `Saved. Run it with: ${printable(command)}`,
  );
}

function describeBuyers(buyers: StressResult['buyers']['phases'][number]['buyers']): string {
  const mixOf = ({ weights }: { weights: object }) =>
    Object.entries(weights)
      .map((pair) => pair.join(' '))
      .join(', ');
  if (buyers.kind === 'cycle') return `in turn: ${buyers.pattern.join(', ')}`;
  if (buyers.kind === 'stochastic') return `at random: ${mixOf(buyers)}`;
  const pace = buyers.growth === undefined ? '' : `, each ${buyers.growth} times as long as the last`;
  const seasons = buyers.seasons.map((season) => `${plural(season.rounds, 'round')} of ${mixOf(season)}`);
  return `in seasons${pace}: ${seasons.join('; then ')}`;
}
